// The page that every store is measured in: memoised rows in groups of 100.
import { memo } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { create } from 'measured-store'

const GROUP = 100
const range = (length, make) => Array.from({ length }, (_, index) => make(index))

function ensure(holds, what) {
  if (!holds) throw new Error(`The work did not happen: ${what}`)
}

/** The rows are an array, or an object by id. */
function createApp({ size, isById }) {
  const keys = range(size, (index) => (isById ? `row${index}` : index))
  const entries = keys.map((key) => [key, { value: 0 }])
  const rows = isById ? Object.fromEntries(entries) : entries.map(([, row]) => row)
  const { useRow, write, provide = (app) => app } = create(rows)
  const container = document.body.appendChild(document.createElement('div'))
  // Hidden, so that layout and paint do not compete with the next measurement.
  container.hidden = true
  const root = createRoot(container)
  const app = { size, keys, write, container, renders: 0, writes: 0 }

  const Row = memo(function Row({ index }) {
    app.renders++
    return <li>{useRow(keys[index])}</li>
  })
  const Group = memo(function Group({ first }) {
    return (
      <ul>
        {range(GROUP, (index) => (
          <Row key={index} index={first + index} />
        ))}
      </ul>
    )
  })
  const groups = range(size / GROUP, (index) => <Group key={index} first={index * GROUP} />)
  // `flushSync` runs the effects too, so subscribing and unsubscribing are timed.
  app.show = (isShown) => flushSync(() => root.render(provide(isShown ? groups : null)))
  return app
}

let mounted

window.bench = {
  prepare(scene) {
    mounted?.show(false)
    mounted = createApp(scene)
    mounted.show(true)
  },

  /** The µs from a write to its commit, averaged over about `ms` of them. */
  update(ms) {
    const app = mounted
    const [firstRender, firstWrite] = [app.renders, app.writes]
    const start = performance.now()
    let index
    do {
      for (let turn = 0; turn < 10; turn++) {
        index = (++app.writes * 7919) % app.size
        flushSync(() => app.write(app.keys[index], app.writes))
      }
    } while (performance.now() - start < ms)
    const elapsed = performance.now() - start
    const count = app.writes - firstWrite
    ensure(app.renders - firstRender === count, 'each write renders one row')
    const shown = app.container.querySelectorAll('li')[index].textContent
    ensure(shown === `${app.writes}`, 'the row shows its value')
    return (elapsed * 1000) / count
  },

  /** The ms to mount the rows of a new store and to unmount them. */
  mount(size) {
    mounted?.show(false)
    mounted = undefined
    const app = createApp({ size })
    globalThis.gc()
    const start = performance.now()
    app.show(true)
    app.show(false)
    const elapsed = performance.now() - start
    ensure(app.renders === size && !app.container.firstChild, 'each row mounts once and unmounts')
    app.container.remove()
    return elapsed
  },
}
