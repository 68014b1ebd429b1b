import type { Middleware } from 'tide-machine'

/** Puts each call on the browser's performance timeline, under its action's name. */
export const timing: Middleware = (handler, name) => (data, context) => {
  const start = performance.now()
  const measure = () => void performance.measure(name, { start })
  let result: unknown
  try {
    result = handler(data, context)
    return result
  } finally {
    if (result instanceof Promise) result.then(measure, measure)
    else measure()
  }
}
