import { useLayoutEffect, useState } from 'react'
import { persist } from 'tide-machine/persist'
import { Todo } from './state'
import { useTide } from './tide'

/** Saves the todos and keeps other tabs in step while it is mounted. It shows only a failure. */
export function Saving() {
  const tide = useTide()
  const [hasFailed, setFailed] = useState(false)
  // A layout effect, so that the saved todos are in the first paint.
  useLayoutEffect(() => {
    const saving = persist(tide, { key: 'todomvc', paths: ['todos'], records: { Todo } })
    const follow = () => setFailed(saving.getSnapshot().error !== undefined)
    const unsubscribe = saving.subscribe(follow)
    follow()
    return () => {
      unsubscribe()
      saving.stop()
    }
  }, [tide])

  if (!hasFailed) return null
  return (
    <p className="alert" role="alert">
      Your todos could not be saved or loaded. Export them before you close this tab.
    </p>
  )
}
