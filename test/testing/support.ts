import { createTide } from 'tide-machine'
import { explore } from 'tide-machine/testing'
import { rejection } from '../support/helpers'

/** What `explore` rejects with. Fails if it passes. */
export const failureOf = (scenario, options?) => rejection(explore(scenario, options))

/** A store with one module, `app`. */
export const storeOf = (clock, app, state: unknown = {}) =>
  createTide({ state, clock, actions: { app } })

/** One step sends `count` requests. `orders` gets what happened to them in each run. */
export function requests(count, orders: string[] = []) {
  return ({ clock, remote }) => {
    const log = []
    const api = remote({ get: (id) => void log.push(`handled ${id}`) })
    const get = (id) =>
      api.get(id).then(
        () => log.push(`answered ${id}`),
        () => log.push(`lost ${id}`),
      )
    const tide = storeOf(clock, { get })
    return {
      tide,
      steps: [() => Array.from({ length: count }, (_, id) => tide.fire('app.get', id))],
      atRest: () => void orders.push(log.join(', ')),
    }
  }
}
