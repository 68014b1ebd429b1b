import { createActor, toObserver } from 'xstate'
import type { InspectionEvent, Observer } from 'xstate'
import type { Middleware } from '../api/tide'
import { createNesting } from '../calls/nesting'
import { createOpenCalls } from '../calls/openCalls'
import { createStatuses } from '../calls/statuses'
import { realClock, systemClock } from '../engine/clock'
import type { Clock } from '../engine/clock'
import { TideError } from '../errors'
import type { Report } from '../errors'
import { fire } from '../modules/routing'
import type { Attempt } from '../runtime/call'
import type { RuntimeEvent } from '../runtime/events'
import { RUNTIME } from '../runtime/runtime'
import type { Runtime } from '../runtime/runtime'
import { createTopics } from '../runtime/topics'
import { callListener } from '../state/listeners'
import { createReader } from '../state/selectors'
import { createState } from '../state/state'
import { resetStore } from './reset'
import { rootLogic } from './rootLogic'

/** The options of a store that do not depend on its types. */
export interface RuntimeOptions {
  /** Wraps each invocation of a handler. The last listed is outermost. */
  middleware?: readonly Middleware[]
  /**
   * Gets each failed call once, and errors that have no caller.
   * @default failed calls are ordinary rejections; other errors go to `console.error`
   */
  onError?: (error: unknown, info: { action?: string }) => void
  /** XState's inspection observer. */
  inspect?: Observer<InspectionEvent> | ((event: InspectionEvent) => void)
  /**
   * XState's clock, which every timer of the library uses.
   * @default real time
   */
  clock?: Clock
}

function createReport(onError: RuntimeOptions['onError'], clock: Clock): Report {
  let depth = 0
  return (error, action) => {
    // An `onError` that sets off a loop would be called about it without end.
    const isOwnLoop = depth && error instanceof TideError && error.code === 'loop'
    depth++
    clock.onReport?.(error)
    if (!onError || isOwnLoop) console.error(error)
    else callListener(console.error, onError, error, action === undefined ? {} : { action })
    depth--
  }
}

/** Starts the root actor and joins the parts of a store around it. */
export function createRuntime(tide: object, first: unknown, options: RuntimeOptions): Runtime {
  const { middleware = [], onError, inspect } = options
  const clock = options.clock || realClock
  const report = createReport(onError, clock)
  const topics = createTopics(report)
  const listeners = new Set<(event: RuntimeEvent) => void>()

  function emit(event: RuntimeEvent): void {
    listeners.forEach((listener) => callListener(report, listener, event))
    if (event.type === 'module') topics.tell(event.module.name)
  }

  const inspector = inspect && toObserver(inspect).next
  const root = createActor(rootLogic, {
    id: 'store',
    input: { state: first },
    inspect: inspector && ((event) => callListener(report, inspector, event)),
    clock: systemClock(clock),
  })

  const state = createState<Attempt>({
    context: () => root.getSnapshot().context,
    commit(write) {
      const { kind, edit, before, after, author } = write
      emit(write)
      if (Object.is(before, after)) return
      root.send({
        type: 'tide.write',
        kind,
        path: edit.keys,
        action: author?.call.name,
        state: after,
      })
    },
    report,
  })
  const { notifier } = state
  const statuses = createStatuses(notifier)

  const runtime: Runtime = {
    tide,
    first,
    root,
    clock,
    stopped: false,
    state,
    get: (target) =>
      (state.past ? createReader(state.present, state.paths) : state.reader).get(target),
    calls: createOpenCalls({ notifier, statuses, reportFailure: onError && report, emit }),
    statuses,
    nesting: createNesting(),
    modules: new Map(),
    topics,
    middleware: [...middleware],
    report,
    emit,
    listen(listener) {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
    spawn(id, logic, adopt, input) {
      if (!runtime.stopped) root.send({ type: 'tide.spawn', id, logic, input, adopt })
    },
    dismiss(child) {
      if (!runtime.stopped) root.send({ type: 'tide.dismiss', child })
    },
    fire: (name, data, fireOptions = {}) => fire(runtime, name, data, fireOptions),
    reset: (tree, spare) => resetStore(runtime, tree, spare),
  }
  // An inspector is given actors only, and finds the store through this one.
  Object.assign(root, { [RUNTIME]: runtime }).start()
  clock.onStore?.(root)
  return runtime
}
