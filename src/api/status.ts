/** How the calls of an action, or of one of its keys, are going. */
export interface ActionStatus<Result = unknown> {
  status: 'idle' | 'pending' | 'success' | 'error'
  /** The number of unfinished calls. */
  pending: number
  /** The result of the last call that succeeded. It outlives later calls. */
  data: Result | undefined
  /** What the last call failed with, while `status` is `error`. */
  error: unknown
}
