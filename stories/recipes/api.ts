import { createBackend } from '../shared/backend'

export const mailBackend = createBackend({ inbox: 1000 })

export function fetchInbox(signal: AbortSignal) {
  const serve = () => ['Your berth is confirmed', 'Gale warning for Friday']
  return mailBackend.request('inbox', '', serve, signal)
}

export const orderBackend = createBackend({ orders: 1000 })

export function fetchOrders(user: string, signal: AbortSignal) {
  const serve = () => (user === 'Ada' ? ['Anchor', 'Compass'] : ['Lantern'])
  return orderBackend.request('orders', user, serve, signal)
}

export const reportBackend = createBackend({ report: 300 })

const STATIONS = 60
let edition = 0

/** All stations. From one answer to the next, the level of just one of them changes. */
export function fetchReport(signal: AbortSignal) {
  function serve() {
    const rises = edition++
    return Array.from({ length: STATIONS }, (_, index) => ({
      id: `s${index + 1}`,
      name: `Station ${index + 1}`,
      level: 200 + ((index * 37) % 150) + 5 * Math.ceil((rises - index) / STATIONS),
    }))
  }
  return reportBackend.request('report', '', serve, signal)
}
