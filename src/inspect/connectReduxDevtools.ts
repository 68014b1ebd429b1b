import { check, checkOptions } from '../checks'
import { instanceOfActor, instanceOfCall, resume, rewind, seamOf } from '../seam'
import type { AnyTide, AttemptView, Seam } from '../seam'
import { isPlainObject } from '../state/entries'
import type { OfferedPaths, StateOf } from '../state/offeredPaths'
import type { Keys, Path } from '../state/path'
import type { Write } from '../state/state'
import { stepName, watchCauses } from './causes'
import { createMask } from './mask'
import type { HideOptions, Mask } from './mask'
import { preview } from './preview'
import { showWrite } from './wording'

export interface ReduxDevtoolsOptions<Paths = readonly Path[]> extends HideOptions<Paths> {
  /**
   * The store's name in the extension's list of instances.
   * @default the extension's choice, which is the page's title
   */
  name?: string
}

interface MonitorMessage {
  type: string
  payload?: { type?: string; status?: boolean }
  /** The JSON of the state that the monitor asks for. */
  state?: string
}

interface Connection {
  init(state: unknown, lifted?: { isPaused: boolean }): void
  send(action: { type: string }, state: unknown): void
  error(message: string): void
  subscribe(listener: (message: MonitorMessage) => void): unknown
  unsubscribe(): void
}

interface Extension {
  connect(options: object): Connection
}

/**
 * Each state sent holds its number under this key. The monitor sends states back as JSON, and the
 * number leads from there to the real tree, whatever the monitor has dropped or renumbered.
 */
const STEP = '@@step'
const MAX_STEPS = 50
const STATE_LIMITS = { entries: 1000, bytes: 200_000 }
const ACTION_LIMITS = { entries: 100, bytes: 20_000 }
// Whatever is not listed is off. Skipping and reordering would need reducers to run again.
const FEATURES = { jump: true, pause: true, export: true }
/** What a monitor that was opened late offers all the same, because it has not heard of `FEATURES`. */
const UNSUPPORTED = new Map([
  ['TOGGLE_ACTION', 'Skip'],
  ['SET_ACTIONS_ACTIVE', 'Skip'],
  ['SWEEP', 'Sweep'],
  ['REORDER_ACTION', 'Reordering'],
  ['IMPORT_STATE', 'Import'],
  ['IMPORT', 'Import'],
  ['LOCK_CHANGES', 'Lock'],
  ['ACTION', 'Dispatch'],
])

function stepOf(message: MonitorMessage): unknown {
  try {
    return JSON.parse(message.state ?? '')[STEP]
  } catch {
    return undefined
  }
}

function mirror(seam: Seam, connection: Connection, mask: Mask): () => void {
  const { state } = seam
  const first = state.present()
  const trees = new Map<unknown, unknown>()
  const causes = watchCauses(seam)
  let step = 0
  let isPaused = false
  let ownPast: typeof state.past

  function record(tree: unknown, focus?: Keys): object {
    trees.set(++step, tree)
    trees.delete(step - MAX_STEPS)
    const shown = preview(mask.tree(tree), STATE_LIMITS, focus)
    return { ...(isPlainObject(shown) ? shown : { state: shown }), [STEP]: step }
  }

  function sendWrite(write: Write<AttemptView>): void {
    const { text, focus, details } = showWrite(write, mask)
    const cause = causes.of(write)
    const name = cause.call?.name ?? (cause.step && stepName(cause.step))
    const isPlain = write.kind === 'set' || write.kind === 'remove'
    const type = !name ? text : isPlain ? name : `${name} (${write.kind})`
    const instance = cause.step
      ? instanceOfActor(cause.step.to)
      : cause.call && instanceOfCall(cause.call)
    const fields = preview(
      { kind: write.kind, ...(instance && { instance: instance.key }), ...details },
      ACTION_LIMITS,
    )
    // The preview of a small object is an object.
    connection.send({ type, ...(fields as object) }, record(write.after, focus))
  }

  /** Leaves a past alone that another tool is showing. */
  function leavePast(): void {
    if (state.past === ownPast) resume(seam)
  }

  function begin(tree: unknown): void {
    state.write({ keys: [], value: () => tree }, 'set')
    leavePast()
    trees.clear()
    // A new list loses the monitor's mark of a pause, while the pause goes on.
    connection.init(record(state.present()), { isPaused })
  }

  function jump(tree: unknown, wanted: unknown): void {
    // During a pause, the last entry is not the present.
    if (wanted === step && Object.is(tree, state.present())) return resume(seam)
    rewind(seam, tree)
    ownPast = state.past
  }

  function obey(message: MonitorMessage): void {
    if (message.type === 'STOP') return leavePast()
    const command = message.type === 'DISPATCH' ? message.payload?.type : message.type
    const feature = UNSUPPORTED.get(command ?? '')
    if (feature) {
      return connection.error(
        `${feature} is not available: a tide-machine store has no reducers to run again, and the monitor holds only previews of its states. Use Jump, Revert or Reset.`,
      )
    }
    if (command === 'PAUSE_RECORDING') isPaused = !!message.payload?.status
    // The list lacks what was written during a pause, so it cannot go on from where it was.
    const isUnpaused = command === 'PAUSE_RECORDING' && !isPaused
    if (command === 'COMMIT' || isUnpaused) begin(state.present())
    if (command === 'RESET') begin(first)
    if (command !== 'JUMP_TO_STATE' && command !== 'JUMP_TO_ACTION' && command !== 'ROLLBACK')
      return
    const wanted = stepOf(message)
    if (!trees.has(wanted)) {
      return connection.error(`That state is not among the last ${MAX_STEPS}. Pick a later one.`)
    }
    if (command === 'ROLLBACK') begin(trees.get(wanted))
    else jump(trees.get(wanted), wanted)
  }

  let isStopped = false
  function stop(): void {
    if (isStopped) return
    isStopped = true
    unlisten()
    causes.stop()
    connection.unsubscribe()
    trees.clear()
    leavePast()
  }

  connection.init(record(first))
  connection.subscribe(obey)
  const unlisten = seam.listen((event) => {
    if (event.type === 'stop') stop()
    const isChange = event.type === 'write' && !Object.is(event.before, event.after)
    if (isChange && !isPaused) sendWrite(event)
  })
  return stop
}

/**
 * Shows each write in the Redux DevTools extension, under the name of its action, with time travel.
 * Without the extension it does nothing. Returns the function that disconnects.
 *
 * @example
 * const stop = connectReduxDevtools(tide, { name: 'Shop', hide: ['session.token'] })
 */
export function connectReduxDevtools<
  Store extends AnyTide,
  const Paths extends readonly Path[] = [],
>(tide: Store, options?: ReduxDevtoolsOptions<OfferedPaths<StateOf<Store>, Paths>>): () => void
export function connectReduxDevtools(
  tide: AnyTide,
  options: ReduxDevtoolsOptions<unknown> = {},
): () => void {
  const place = 'connectReduxDevtools'
  const seam = seamOf(tide, place)
  checkOptions(place, options, ['name', 'hide'])
  const { name, hide } = options
  check(name === undefined || typeof name === 'string', `The option name of ${place}`, name, 'text')
  const mask = createMask(hide, place)

  // The extension puts itself on the window, which a server does not have.
  const page = globalThis.window as { __REDUX_DEVTOOLS_EXTENSION__?: Extension } | undefined
  const extension = page?.__REDUX_DEVTOOLS_EXTENSION__
  if (!extension || seam.stopped) return () => {}
  return mirror(seam, extension.connect({ name, maxAge: MAX_STEPS, features: FEATURES }), mask)
}
