import type { AnyActorRef } from 'xstate'
import { check } from '../errors'
import type { Job } from './attempt'
import { POLICY, policyOf } from './callActor'
import { toPolicy } from './policy'
import type { ActionOptions } from './policy'
import { runWithPolicy } from './policyCall'
import type { ActionContext, Handler } from './tide'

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
  check(!policyOf(handler), 'The handler of action', handler, 'one without a policy of its own')
  // A new function, so that one handler can serve under several policies.
  const withPolicy: typeof handler = (data, context) => handler(data, context)
  return Object.assign(Object.defineProperty(withPolicy, 'name', { value: handler.name }), {
    [POLICY]: (job: Job, parent: AnyActorRef) => runWithPolicy(policy, job, parent),
  })
}
