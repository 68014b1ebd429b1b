import { QUERY } from '../api/query'
import { check } from '../checks'
import { isMachine } from '../engine/logic'
import { findHandler } from '../modules/handlers'
import { startLoading } from '../modules/loading'
import { moduleOf } from '../modules/routing'
import type { Runtime } from '../runtime/runtime'
import type { Reader } from '../state/selectors'

// All that an app without queries bundles of them. The rest travels on the handler.

/** How a key's reading is going. */
export interface QueryState<Result = unknown> {
  /** The handler's last result, for such things as a cursor. Screens read the tree. */
  data: Result | undefined
  /** What the last request failed with, until one succeeds. */
  error: unknown
  /** Whether there is nothing to show yet. False when disabled or failed. */
  isLoading: boolean
  /** Whether a request is under way. */
  isFetching: boolean
}

/** One key of a query, for whoever watches it. Only `watch` and `suspend` begin anything. */
export interface KeyWatch {
  /** Equal for the same read. */
  id: string | undefined
  /** The same object until a field changes. Given the server's tree, the state that it rendered. */
  read(server?: Reader): QueryState
  /** Loads the key unless it is fresh. Returns the function that ends the watch. */
  watch(onChange?: () => void): () => void
  /** Takes what `read` gave. Throws a promise while there is nothing to show, or else the failure. */
  suspend(state: QueryState): void
  refetch(): Promise<unknown>
}

export type OpenKey = (runtime: Runtime, name: string, data: unknown) => KeyWatch

/** The query of that name, or `undefined` while its module is not loaded. */
export function findQuery(
  runtime: Runtime,
  name: string,
  place: string,
): ((data: unknown) => KeyWatch) | undefined {
  const module = moduleOf(runtime, name)
  const { content } = module
  if (!content) return undefined
  const handler: object = isMachine(content) ? content : findHandler(module, name)
  const open = (handler as { [QUERY]?: OpenKey })[QUERY]
  check(open, `The action of ${place}`, name, 'one made with query(options, handler)')
  return (data) => open(runtime, name, data)
}

/** Loads the module of `name`, and calls `run` at each change of it until that is ended. */
export function followModule(runtime: Runtime, name: string, run: () => void): () => void {
  const module = moduleOf(runtime, name)
  startLoading(runtime, module)
  return runtime.listen((event) => event.type === 'module' && event.module === module && run())
}

export function keepFresh(runtime: Runtime, name: string, data: unknown): () => void {
  const watch = (): (() => void) | undefined =>
    findQuery(runtime, name, 'keepFresh')?.(data).watch()
  let end = watch()
  end ??= followModule(runtime, name, () => {
    const { content, failure } = moduleOf(runtime, name)
    if (failure) runtime.report(failure, name)
    if (!content) return
    end!()
    end = watch()
  })
  return () => end!()
}

export function invalidate(runtime: Runtime, name?: string, key?: unknown): void {
  if (name !== undefined) findQuery(runtime, name, 'invalidate')
  runtime.queries?.invalidate(name, key)
}
