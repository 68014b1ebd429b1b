import { createRoot } from 'react-dom/client'
import { TideDevtools } from 'tide-machine/devtools'
import { LiveRows } from '../../stories/live/LiveRows'
import { createLiveTide, TideProvider } from '../../stories/live/tide'

const tide = createLiveTide()
createRoot(document.body.appendChild(document.createElement('div'))).render(
  <TideProvider tide={tide}>
    <LiveRows />
    <TideDevtools tide={tide} />
  </TideProvider>,
)

/** Returns the function that ends the recording and gives the time between frames. */
window.recordFrames = () => {
  const times = []
  let request = requestAnimationFrame(function note(now) {
    times.push(now)
    request = requestAnimationFrame(note)
  })
  return () => {
    cancelAnimationFrame(request)
    return times.slice(1).map((time, index) => time - times[index])
  }
}
