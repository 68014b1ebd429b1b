import { useAction, useTide, useValue } from './tide'

export function TransferBox() {
  const { set } = useTide()
  const text = useValue('transfer')
  const exporting = useAction('transfer.exportList')
  const importing = useAction('transfer.importList')
  const error = importing.error ?? exporting.error
  return (
    <details className="transfer">
      <summary>Export and import</summary>
      <div className="stack">
        <textarea
          className="input"
          aria-label="List as JSON"
          placeholder='[{ "title": "Buy milk", "done": false }]'
          rows={6}
          value={text}
          onChange={(event) => set('transfer', event.target.value)}
        />
        <div className="row">
          <button className="button" onClick={() => exporting.submit()}>
            Export
          </button>
          <button
            className="button"
            disabled={!text.trim() || importing.isPending}
            onClick={() => importing.submit()}
          >
            Import
          </button>
          {importing.status === 'success' && (
            <span className="muted">Imported {importing.data}.</span>
          )}
        </div>
        {error instanceof Error && (
          <p className="alert" role="alert">
            {error.message}
          </p>
        )}
      </div>
    </details>
  )
}
