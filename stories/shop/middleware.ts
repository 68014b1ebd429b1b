import type { FireMiddleware, StateMiddleware } from 'tide-machine/classic'
import type { State } from './state'

/** State middleware: refuses a write that would put more in the cart than is in stock. */
export const withinStock: StateMiddleware<State> = (next) => (oldState, newState) => {
  const fits = newState.cart.every((count, id) => count <= (newState.products.get(id)?.stock ?? 0))
  return fits ? next(oldState, newState) : oldState
}

/** Fire middleware: marks each call on the browser's performance timeline. */
export const mark: FireMiddleware = (handler, name) => (data, context) => {
  performance.mark(name)
  return handler(data, context)
}
