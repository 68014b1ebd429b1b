import type { Path } from '../state/path'
import type { CheckedPath, Selector, ValueAt } from '../state/pathTypes'

export interface UseValue<State> {
  <Value>(selector: Selector<State, Value>, isEqual?: (a: Value, b: Value) => boolean): Value
  <const P extends Path>(
    path: CheckedPath<State, P>,
    isEqual?: NoInfer<(a: ValueAt<State, P>, b: ValueAt<State, P>) => boolean>,
  ): ValueAt<State, P>
}
