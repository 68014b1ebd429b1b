import { messageOf } from '../shared/backend'

export function Failure({ error, retry }: { error: unknown; retry: () => void }) {
  return (
    <div className="alert row" role="alert">
      {messageOf(error)}
      <button className="button" onClick={() => retry()}>
        Try again
      </button>
    </div>
  )
}
