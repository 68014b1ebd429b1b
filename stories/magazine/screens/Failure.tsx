import { messageOf } from '../../shared/backend'

interface Props {
  error: unknown
  /** What the reader sees meanwhile, or instead. */
  note?: string
  retry?: () => void
}

export function Failure({ error, note, retry }: Props) {
  return (
    <p className="failure" role="alert">
      <span>
        {messageOf(error)} {note}
      </span>
      {retry && (
        <button type="button" className="pill" onClick={() => retry()}>
          Try again
        </button>
      )}
    </p>
  )
}
