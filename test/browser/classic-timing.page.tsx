import { Map } from 'immutable'
import { createRoot } from 'react-dom/client'
import { init, Tide, wrap } from 'tide-machine/classic'

const tide = new Tide()
tide.setState(Map({ text: '', count: 0, double: 0 }))
init(tide, { field: { put: ([name, value], { set }) => set(name, value) } })

/** Two writes that belong together, with only an await between them. */
async function countUp() {
  const count = tide.get('count') + 1
  await tide.fire('field.put', ['count', count])
  await tide.fire('field.put', ['double', count * 2])
}

async function edit({ target }) {
  await tide.fire('field.put', ['text', target.value])
  await countUp()
}

window.halfFinished = []

function Page({ text, count, double }) {
  if (double !== count * 2) window.halfFinished.push(count)
  return (
    <>
      <input value={text} onChange={edit} />
      <button onClick={countUp}>{double}</button>
    </>
  )
}

const App = wrap(Page, { tide, text: true, count: true, double: true })
createRoot(document.body.appendChild(document.createElement('div'))).render(<App />)
