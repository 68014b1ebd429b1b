// Tells when code starts something that a later task ends: a timer, a file's read, a connection.
// Node's async hooks see all of those, and whose they are after any number of `await`s. They do not
// see a fake timer, so the global timer functions are wrapped too.

/** Something that has been started outside `remote` and the clock. */
export interface Work {
  what: string
  /** The line that started it, if the stack shows one. */
  place: string | undefined
  isOver(): boolean
  /** Whether it lets the process end, as the housekeeping of a runner or an HTTP client does. */
  isBackground(): boolean
}

/** Gets the work that some code starts, at once or after an `await`. */
export type Owner = (work: Work) => void

interface AsyncHooks {
  AsyncLocalStorage: new () => {
    run<Result>(owner: Owner | undefined, run: () => Result): Result
    getStore(): Owner | undefined
    disable(): void
  }
  createHook(callbacks: {
    init(id: number, type: string, trigger: number, resource: object): void
    before(): void
  }): { enable(): void; disable(): void }
  executionAsyncResource(): object
}

type Handle = { _destroyed?: boolean; aborted?: boolean; hasRef?(): boolean } | undefined
type Start = (...args: unknown[]) => unknown

const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } }
const hooks = process?.getBuiltinModule?.('node:async_hooks') as AsyncHooks | undefined
const storage = hooks && new hooks.AsyncLocalStorage()
/** Without async hooks, an owner is known up to the first `await`. */
let running: Owner | undefined

const ownerNow = (): Owner | undefined => (storage ? storage.getStore() : running)

export function ownedBy<Result>(owner: Owner | undefined, run: () => Result): Result {
  if (storage) return storage.run(owner, run)
  const outer = running
  running = owner
  try {
    return run()
  } finally {
    running = outer
  }
}

/** The first frame below `own` that is not Node's. */
function placeBelow(own: unknown): string | undefined {
  const trace = { stack: '' }
  const { captureStackTrace } = Error as { captureStackTrace?(on: object, at: unknown): void }
  captureStackTrace?.(trace, own)
  const frames = `${trace.stack}`.split('\n').slice(1)
  return frames.find((frame) => /:\d/.test(frame) && !/[ (]node:/.test(frame))?.trim()
}

function workOf(what: string, own: unknown, handle: Handle, hasRun: () => boolean): Work {
  return {
    what,
    place: placeBelow(own),
    // Node has no public sign of a cleared timer. Without this one, it would be waited for in vain.
    isOver: () => hasRun() || !!handle?._destroyed || !!handle?.aborted,
    isBackground: () => handle?.hasRef?.() === false,
  }
}

/** Node's native resources have such names. The others are ticks, or only carry a context. */
const NATIVE = /^[A-Z\d_]+$/
/** A Blob is read within the task, and the rest is what `console.log` is made of. */
const HARMLESS = /^(BLOBREADER|(WRITE|TTY|PIPE|SIGNAL)WRAP)$/
/** These are sure to call back. Another kind, such as random bytes, may have been done on the spot. */
const KINDS: [RegExp, string][] = [
  [/^(Timeout|Immediate)$/, 'a timer'],
  [/^FSREQ/, 'work on a file'],
  [/^HASHREQUEST$/, 'a digest'],
  [/^(GETADDRINFOREQ|TCPCONNECT|PIPECONNECT)WRAP$/, 'a connection'],
]

function hookResources({ createHook, executionAsyncResource }: AsyncHooks): () => void {
  const onCallback = new WeakMap<object, () => void>()
  const hook = createHook({
    init: function init(_id, type, _trigger, resource) {
      const owner = type !== 'PROMISE' && ownerNow()
      if (!owner) return
      const what = KINDS.find(([pattern]) => pattern.test(type))?.[1]
      if (!what && (!NATIVE.test(type) || HARMLESS.test(type))) return
      let hasRun = false
      const work = workOf(what ?? `work of Node's (${type})`, init, resource, () => hasRun)
      if (what) owner(work)
      onCallback.set(resource, () => {
        if (!what && !hasRun) owner(work)
        hasRun = true
      })
    },
    before: () => onCallback.get(executionAsyncResource())?.(),
  })
  hook.enable()
  return () => hook.disable()
}

/** A proxy, because runners and libraries know a fake timer by its properties. */
function wrapTimer(holder: object, name: string, label = name): () => void {
  const original: unknown = Reflect.get(holder, name)
  if (typeof original !== 'function') return () => {}
  function apply(start: Start, self: unknown, args: unknown[]): unknown {
    const owner = ownerNow()
    if (!owner) return start.apply(self, args)
    let hasRun = false
    const noting = (run: unknown): unknown =>
      typeof run === 'function'
        ? (...given: unknown[]) => ((hasRun = true), ownedBy(owner, () => run(...given)))
        : run
    const [first, ...rest] = args
    const handle = ownedBy(undefined, () => start.call(self, noting(first), ...rest))
    const ms = args.slice(0, 2).find((arg) => typeof arg === 'number')
    const what = `\`${label}\`${ms === undefined ? '' : ` for ${ms} ms`}`
    owner(workOf(what, apply, handle as Handle, () => hasRun))
    return handle
  }
  const wrapper = new Proxy(original as Start, { apply })
  Reflect.set(holder, name, wrapper)
  // A runner may have swapped the timers meanwhile.
  return () => void (Reflect.get(holder, name) === wrapper && Reflect.set(holder, name, original))
}

const TIMERS = ['setTimeout', 'setInterval', 'setImmediate', 'requestAnimationFrame']
let users = 0
let undo: (() => void)[] = []

/** Owners get their work until the function that this returns is called. */
export function trackWork(): () => void {
  if (!users++) {
    undo = TIMERS.map((name) => wrapTimer(globalThis, name))
    undo.push(wrapTimer(AbortSignal, 'timeout', 'AbortSignal.timeout'))
    if (hooks) undo.push(hookResources(hooks), () => storage?.disable())
  }
  return () => {
    if (!--users) for (const step of undo.splice(0)) step()
  }
}
