import { useEffect, useState } from 'react'
import type { Mask } from '../inspect/mask'
import type { Seam } from '../seam'
import type { Recorder } from './calls/recorder'

/** What the panel looks at. These change in place, and `useRefresh` keeps the panel up with them. */
export interface Session {
  seam: Seam
  recorder: Recorder
  mask: Mask
}

const REFRESH_MS = 100

/**
 * Renders again when anything happens in the store, and while a call runs, at most ten times a
 * second. Always from a timer, since events may come during a render; and not on the store's clock,
 * which may be a simulated one that stands still.
 */
export function useRefresh(seam: Seam): void {
  const [, setRefreshedAt] = useState(0)
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined
    let last = -Infinity

    function refresh(): void {
      timer = undefined
      setRefreshedAt((last = performance.now()))
      if (seam.calls.unfinished.size) schedule()
    }
    function schedule(): void {
      timer ??= setTimeout(refresh, Math.max(0, last + REFRESH_MS - performance.now()))
    }

    const unlisten = seam.listen(schedule)
    const inspection = seam.root.system.inspect(schedule)
    schedule()
    return () => {
      clearTimeout(timer)
      unlisten()
      inspection.unsubscribe()
    }
  }, [seam])
}
