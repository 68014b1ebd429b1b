import { useEffect, useState } from 'react'

/** The frames drawn in the last second, and the longest of them. */
export function FrameRate() {
  const [text, setText] = useState('Measuring…')
  useEffect(() => {
    let times: number[] = []
    let request = requestAnimationFrame(function count(now) {
      request = requestAnimationFrame(count)
      times.push(now)
      const elapsed = now - times[0]!
      if (elapsed < 1000) return
      const gaps = times.slice(1).map((time, index) => time - times[index]!)
      const rate = Math.round((gaps.length * 1000) / elapsed)
      setText(`${rate} frames a second, longest ${Math.round(Math.max(...gaps))} ms`)
      times = [now]
    })
    return () => cancelAnimationFrame(request)
  }, [])
  return (
    <p className="frame-rate" role="timer" aria-label="Frame rate">
      {text}
    </p>
  )
}
