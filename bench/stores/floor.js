// The floor: each row holds its own value, and there is no store.
import { useState } from 'react'

export function create() {
  const setters = new Map()
  return {
    useRow(key) {
      const [value, setValue] = useState(0)
      setters.set(key, setValue)
      return value
    },
    write: (key, value) => setters.get(key)(value),
  }
}
