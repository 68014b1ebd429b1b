import type { Path } from '../state/path'
import type { CheckedPath, NoMore, SelectorFirst, ValueAt } from '../state/pathTypes'

export interface UseValue<State> {
  <Value, const P extends Path = Path>(
    selector: SelectorFirst<State, Value, P>,
    isEqual?: (a: Value, b: Value) => boolean,
    ...none: NoMore<P>
  ): Value
  <const P extends Path>(
    path: CheckedPath<State, P>,
    isEqual?: NoInfer<(a: ValueAt<State, P>, b: ValueAt<State, P>) => boolean>,
  ): ValueAt<State, P>
}
