// The floor: each row holds its own value, and there is no store.
import { useState } from 'react'

export function create() {
  const setters = []
  return {
    useRow(index) {
      const [value, setValue] = useState(0)
      setters[index] = setValue
      return value
    },
    write: (index, value) => setters[index](value),
  }
}
