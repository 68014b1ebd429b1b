import { messageOf } from '../../shared/backend'
import { useFlow, useFlowKeys, useTide } from '../store/hooks'

const CONTROLS = [
  ['pause', 'Pause'],
  ['resume', 'Resume'],
  ['retry', 'Retry'],
  ['cancel', 'Cancel'],
] as const

/** Its progress renders this row and nothing else. */
function UploadRow({ id }: { id: string }) {
  const { fire } = useTide()
  const upload = useFlow(['upload', id])
  if (!upload) return null
  const { file, sent, error } = upload.context
  const percent = `${Math.floor((100 * sent) / file.size) || 0}%`
  const status = {
    sending: percent,
    paused: `Paused at ${percent}`,
    failed: messageOf(error),
    cancelling: 'Cancelling…',
    cancelled: 'Cancelled',
    added: 'Done',
  }[upload.value]
  return (
    <li data-state={upload.value}>
      <strong>{file.name}</strong>
      <span className="status" role={upload.matches('failed') ? 'alert' : undefined}>
        {status}
      </span>
      <progress aria-label={file.name} value={sent} max={file.size} />
      <span className="controls">
        {CONTROLS.filter(([type]) => upload.can({ type })).map(([type, label]) => (
          <button
            // Pause, Resume and Retry are one button, which keeps the focus.
            key={type === 'cancel' ? type : 'toggle'}
            type="button"
            className="pill"
            onClick={() => fire(`upload.${type}`, undefined, { key: id })}
          >
            {label}
          </button>
        ))}
      </span>
    </li>
  )
}

export function Uploads() {
  return (
    <ul className="uploads" aria-label="Uploads">
      {useFlowKeys('upload').map((id) => (
        <UploadRow key={id} id={id} />
      ))}
    </ul>
  )
}
