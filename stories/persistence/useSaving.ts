import { useEffect, useState } from 'react'
import { persist } from 'tide-machine/persist'
import type { Persistence, PersistStorage } from 'tide-machine/persist'
import { Note } from './state'
import { useTide } from './tide'

/** Saves the notebook for as long as the component is mounted. */
export function useSaving(key: string, storage?: PersistStorage): Persistence | undefined {
  const tide = useTide()
  const [saving, setSaving] = useState<Persistence>()
  useEffect(() => {
    const started = persist(tide, { key, storage, paths: ['title', 'notes'], records: { Note } })
    setSaving(started)
    return started.stop
  }, [tide, key, storage])
  return saving
}
