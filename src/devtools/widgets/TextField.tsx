import type { ReactElement } from 'react'

interface Props {
  label: string
  hint: string
  value: string
  onChange: (value: string) => void
}

export function TextField({ label, hint, value, onChange }: Props): ReactElement {
  return (
    <input
      aria-label={label}
      placeholder={hint}
      spellCheck={false}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  )
}
