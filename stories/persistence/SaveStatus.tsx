import { useSyncExternalStore } from 'react'
import type { Persistence } from 'tide-machine/persist'

export function SaveStatus({ saving }: { saving: Persistence }) {
  const { status, error } = useSyncExternalStore(saving.subscribe, saving.getSnapshot)
  if (!error) {
    return (
      <p role="status" className="muted">
        {status === 'loading' ? 'Loading your notes…' : 'Changes are saved in this browser.'}
      </p>
    )
  }
  return (
    <div role="alert" className="alert stack">
      <strong>{status === 'blocked' ? 'Nothing is being saved.' : 'Saving met a problem.'}</strong>
      <span>{error instanceof Error ? error.message : String(error)}</span>
      <div className="row">
        {status === 'blocked' ? (
          <button type="button" className="button" onClick={saving.clear}>
            Delete the saved notes
          </button>
        ) : (
          <button type="button" className="button" onClick={saving.flush}>
            Save now
          </button>
        )}
      </div>
    </div>
  )
}
