import { onTestFinished, vi } from 'vitest'

/** The extension's side of `connect`. As there, all that crosses over is JSON. */
export function installExtension() {
  const monitor = { options: undefined, log: [], errors: [], isPaused: false, listeners: [] }
  const entry = (action, state) => ({
    ...JSON.parse(JSON.stringify(action)),
    json: JSON.stringify(state),
  })
  const connection = {
    init(state, lifted) {
      monitor.log = [entry({ type: '@@INIT' }, state)]
      monitor.isPaused = !!lifted?.isPaused
    },
    send: (action, state) => monitor.log.push(entry(action, state)),
    error: (message) => monitor.errors.push(message),
    subscribe: (listener) => monitor.listeners.push(listener),
    unsubscribe: () => (monitor.listeners = []),
  }
  const connect = (options) => ((monitor.options = options), connection)
  vi.stubGlobal('window', { __REDUX_DEVTOOLS_EXTENSION__: { connect } })
  onTestFinished(() => void vi.unstubAllGlobals())
  const post = (message) => monitor.listeners.forEach((listener) => listener(message))
  const dispatch = (payload, state?) => post({ type: 'DISPATCH', payload, state })
  const jump = (index, type = 'JUMP_TO_ACTION') => dispatch({ type }, monitor.log.at(index).json)
  const pause = (status) =>
    dispatch({ type: 'PAUSE_RECORDING', status: (monitor.isPaused = status) })
  return Object.assign(monitor, { post, dispatch, jump, pause })
}
