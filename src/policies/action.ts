import type { ActionContext, Handler } from '../api/tide'
import { runnerOf, withRunner } from '../calls/runner'
import { check } from '../checks'
import { runWithPolicy } from './admission'
import { toPolicy } from './options'
import type { ActionOptions } from './options'

/**
 * Gives a handler a policy. The result can still be called directly, as in a unit test; the policy
 * applies when a store runs it.
 *
 * @example
 * export const search = action(
 *   { concurrency: 'latest', debounce: 200 },
 *   async (text: string, { set, signal }: Context) => set('hits', await find(text, signal)),
 * )
 */
export function action<Data, Result, Context = ActionContext>(
  options: ActionOptions<NoInfer<Data>>,
  handler: Handler<Data, Result, Context>,
): Handler<Data, Result, Context> {
  // `key` only ever gets the data that the handler gets.
  const policy = toPolicy(options as ActionOptions)
  check(typeof handler === 'function', 'The handler of action', handler, 'a function')
  check(!runnerOf(handler), 'The handler of action', handler, 'one without a policy of its own')
  return withRunner(handler, (job, parent) => runWithPolicy(policy, job, parent))
}
