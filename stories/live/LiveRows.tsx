import { useEffect } from 'react'
import { FrameRate } from './FrameRate'
import { Sensors } from './Sensors'
import { useTide, useValue } from './tide'
import './live.css'

function Feed() {
  const { fire, set } = useTide()
  const perFrame = useValue('perFrame')
  useEffect(() => {
    if (!perFrame) return
    let request = requestAnimationFrame(function tick() {
      request = requestAnimationFrame(tick)
      fire('feed.tick')
    })
    return () => cancelAnimationFrame(request)
  }, [fire, perFrame])
  return (
    <label className="field">
      Rows written each frame
      <select
        className="input"
        value={perFrame}
        onChange={(event) => set('perFrame', Number(event.target.value))}
      >
        {[0, 10, 50, 200, 1000].map((count) => (
          <option key={count}>{count}</option>
        ))}
      </select>
    </label>
  )
}

function Note() {
  const { set } = useTide()
  return (
    <label className="field">
      Shift note
      <input
        className="input"
        placeholder="Type while the rows change"
        value={useValue('note')}
        onChange={(event) => set('note', event.target.value)}
      />
    </label>
  )
}

export function LiveRows() {
  return (
    <main className="page live stack">
      <header>
        <h1>10,000 live rows</h1>
        <p className="muted">
          The readings and the note are in one tree. Each write renders one component.
        </p>
      </header>
      <div className="controls">
        <Note />
        <Feed />
        <FrameRate />
      </div>
      <Sensors />
    </main>
  )
}
