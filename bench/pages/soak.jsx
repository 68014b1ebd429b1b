import { Map } from 'immutable'
import { createRoot } from 'react-dom/client'
import { action, createTide, fromHandler } from 'tide-machine'
import { TideDevtools } from 'tide-machine/devtools'
import { createHistory } from 'tide-machine/history'
import { persist } from 'tide-machine/persist'
import { createHooks } from 'tide-machine/react'
import { createMachine } from 'xstate'

const ROWS = 50
const counts = { fires: 0, failures: 0, cancellations: 0, loads: 0, saves: 0 }
const pause = () => globalThis.scheduler.postTask(() => {})

const work = {
  write: (turn, { set }) => set(['rows', turn % ROWS], turn),
  fail: action({ rollback: true, key: (turn) => turn }, async (turn, { set }) => {
    set(['rows', `draft ${turn}`], turn)
    await pause()
    throw new Error('Refused')
  }),
  search: action({ concurrency: 'latest', timeout: 60_000 }, pause),
}
const order = createMachine({
  initial: 'idle',
  states: {
    idle: { on: { send: 'sending' } },
    sending: { invoke: { src: fromHandler(pause), onDone: 'idle' } },
  },
})
async function lazy() {
  counts.loads++
  return { touch: (turn, { set }) => set('touched', turn) }
}

const storage = {
  getItem: (key) => localStorage.getItem(key),
  setItem(key, text) {
    counts.saves++
    localStorage.setItem(key, text)
  },
  removeItem: (key) => localStorage.removeItem(key),
}

const tide = createTide({ state: { rows: Map(), touched: 0 }, actions: { work, order, lazy } })
const saving = persist(tide, { key: 'soak', storage, flows: ['order'] })
createHistory(tide)

const { useValue, useAction, useFlow } = createHooks(tide)
const Row = ({ id }) => `${useValue(['rows', id])} ${useAction('work.fail', id).status}`

function App() {
  const ids = [...useValue('rows').keys()]
  return [useFlow('order').value, ...ids.map((id) => <Row key={id} id={id} />)]
}

createRoot(document.body.appendChild(document.createElement('div'))).render(
  <>
    <App />
    <TideDevtools tide={tide} initiallyOpen />
  </>,
)

function fire(name, data) {
  counts.fires++
  tide.fire(name, data).catch((error) => counts[error.reason ? 'cancellations' : 'failures']++)
}

let turn = 0

window.soak = async (turns) => {
  for (const last = turn + turns; turn < last; turn++) {
    for (const name of ['work.write', 'work.fail', 'work.search', 'work.search', 'lazy.touch']) {
      fire(name, turn)
    }
    fire('order.send')
    await tide.settled()
    if (turn % 10) continue
    tide.addActions({ lazy })
    await saving.flush()
  }
  return counts
}
