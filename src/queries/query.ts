import { QUERY } from '../api/query'
import type { IsQuery } from '../api/query'
import type { ActionContext, Handler } from '../api/tide'
import { runnerOf, withRunner } from '../calls/runner'
import { check } from '../checks'
import type { OpenKey } from './access'
import { cacheOf } from './cache'
import { findEntry } from './entry'
import type { Read } from './entry'
import { keyId } from './keyId'
import { toSettings } from './options'
import type { QueryOptions } from './options'
import { runQuery } from './requests'
import { watchKey } from './watching'

/** What `query` returns: the handler, with the type of its keys. */
export type Query<
  Data = unknown,
  Result = unknown,
  Context = ActionContext,
  QueryKey = Data,
> = Handler<Data, Result, Context> & IsQuery<QueryKey>

/**
 * Makes a handler a query: an action that reads from a server and writes the answer to the tree. The
 * store shares its requests, knows how fresh it is, and never lets its answer undo a local change.
 * The result can still be called directly, as in a unit test.
 *
 * @example
 * export const load = query({ fresh: 30_000 }, async (slug: string, { set, signal }: Context) => {
 *   set(['articles', slug], await api.article(slug, signal))
 * })
 */
export function query<Data, Result, Context = ActionContext, QueryKey = Data>(
  options: QueryOptions<NoInfer<Data>, NoInfer<Context>, QueryKey>,
  handler: Handler<Data, Result, Context>,
): Query<Data, Result, Context, QueryKey> {
  // The options only ever get the data and the context that the handler gets.
  const settings = toSettings(options as QueryOptions)
  check(typeof handler === 'function', 'The handler of query', handler, 'a function')
  check(!runnerOf(handler), 'The handler of query', handler, 'one without a policy of its own')

  function readOf(name: string, data: unknown): Read {
    const key = settings.key ? settings.key(data) : data
    return { name, settings, data, key, id: keyId(name, key) }
  }

  const open: OpenKey = (runtime, name, data) => {
    const [cache, read] = [cacheOf(runtime), readOf(name, data)]
    // Data that is no part of the key, such as a token, is that of the latest render.
    const entry = settings.key && findEntry(cache, read)
    if (entry) entry.data = data
    return watchKey(cache, read)
  }

  const marked = withRunner(handler, (job, parent) => {
    const { runtime, call } = job
    runQuery(cacheOf(runtime), readOf(call.name, call.data), job, parent)
  })
  return Object.assign(marked, { [QUERY]: open as object })
}
