import { isMachine } from '../engine/logic'
import { replaceActors } from '../modules/dispatch'
import type { Call } from '../runtime/call'
import type { Runtime } from '../runtime/runtime'

export function resetStore(runtime: Runtime, tree: unknown, spare?: Call): void {
  const { calls, state } = runtime
  if (runtime.stopped) return
  // As in `onClick={tide.reset}`, an event, a form's data or a response stands for no argument.
  const isBare =
    tree === undefined ||
    typeof (tree as Event | null)?.preventDefault === 'function' ||
    /FormData|Response/.test({}.toString.call(tree))
  calls.epoch++
  for (let call = spare; call; call = call.parent) {
    if (!call.outcome) call.epoch = calls.epoch
  }
  const doomed = [...calls.unfinished].filter((call) => call.epoch !== calls.epoch)
  const machines = [...runtime.modules.values()].filter((module) => isMachine(module.content))

  state.notifier.batch(() =>
    replaceActors(
      runtime,
      machines,
      () => {
        runtime.isResetting = true
        calls.cancel(doomed, 'aborted')
      },
      () => {
        runtime.isResetting = false
        runtime.statuses.clear()
        state.write(
          { keys: [], value: () => (isBare ? runtime.first : tree) },
          'reset',
          spare?.attempt,
        )
        runtime.emit({ type: 'reset', isBare })
      },
    ),
  )
}
