// Slow components that all show one number, while that number keeps changing.
import { memo, startTransition, useDeferredValue, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { createTide, derive } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { assign, createMachine } from 'xstate'

const CELLS = 24

const counter = createMachine({
  context: { n: 0 },
  on: { add: { actions: assign({ n: ({ context }) => context.n + 1 }) } },
})
const tide = createTide({ state: { n: 0 }, actions: { counter } })
const { useValue, useFlow, wrap } = createHooks(tide)
const derived = derive((get) => get('n'))

let changesDuringRender = 0
let cellsRendered = 0

function Slow({ n }) {
  cellsRendered++
  for (const until = performance.now() + 4; performance.now() < until;);
  return <li>{n}</li>
}

const slowly = (useNumber) => memo(() => <Slow n={useNumber()} />)
const hooks = [
  () => useValue('n'),
  () => useValue((get) => ({ n: get('n') })).n,
  () => useValue(derived),
  () => useFlow('counter').context.n,
]
const KINDS = {
  transition: [...hooks.map(slowly), wrap(Slow, { n: true })],
  deferred: hooks.map((useNumber) => slowly(() => useDeferredValue(useNumber()))),
  // Reads without subscribing, to show that the check can fail.
  unsubscribed: [slowly(() => tide.get('n'))],
}

function App({ kind, expose }) {
  const [round, setRound] = useState(0)
  expose(setRound)
  const cells = KINDS[kind]
  return Array.from({ length: round && CELLS }, (_, index) => {
    const Cell = cells[index % cells.length]
    return <Cell key={index} round={round} />
  })
}

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

/** Mounts the cells in a transition, then renders them again in another. Returns what each phase showed. */
window.run = async (kind) => {
  const list = document.body.appendChild(document.createElement('ul'))
  const shown = () => [...new Set([...list.children].map((cell) => cell.textContent))]
  let torn = 0
  new MutationObserver(() => (torn += shown().length > 1 ? 1 : 0)).observe(list, {
    subtree: true,
    childList: true,
    characterData: true,
  })
  const setRound = await new Promise((expose) =>
    createRoot(list).render(<App kind={kind} expose={expose} />),
  )

  async function phase(round) {
    torn = changesDuringRender = 0
    for (let change = 0; change < 8; change++) {
      cellsRendered = 0
      startTransition(() => setRound(round + change))
      // Until React has paused in the middle of the cells, or has rendered them in one go.
      while (!cellsRendered) await pause(0)
      if (cellsRendered % CELLS) changesDuringRender++
      tide.set('n', (n) => n + 1)
      await tide.fire('counter.add')
      await pause(0)
    }
    let seen
    do {
      seen = cellsRendered
      await pause(200)
    } while (seen !== cellsRendered)
    return { torn, changesDuringRender, shown: shown() }
  }
  return { mount: await phase(1), update: await phase(100) }
}
