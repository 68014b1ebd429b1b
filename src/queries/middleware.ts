import type { ActionContext } from '../api/tide'
import type { Job } from '../calls/attempt'
import { createWriters } from '../state/writers'
import type { Request } from './model'

/**
 * Middleware shares its context with the handler, but what it writes is no part of the answer. So
 * where there is any, the handler gets a `set` and a `remove` that tell the request who is writing.
 * Proxies, because middleware may read the handler's properties and add to the context.
 */
export function apartFromMiddleware(job: Job, request: Request): Job {
  if (!job.runtime.middleware.length) return job
  request.isMiddlewareWriting = true

  function handlersOwn(context: ActionContext): ActionContext {
    const writers = createWriters(({ keys, value, remove }) => {
      const was = request.isMiddlewareWriting
      request.isMiddlewareWriting = false
      try {
        if (remove) context.remove(keys)
        else context.set(keys, value)
      } finally {
        request.isMiddlewareWriting = was
      }
    })
    return new Proxy(context, {
      get: (_, name: 'set') => (Object.hasOwn(writers, name) ? writers : context)[name],
    })
  }

  const handler = new Proxy(job.handler, {
    apply: (target, self, [data, context]) => target.call(self, data, handlersOwn(context)),
  })
  return { ...job, handler }
}
