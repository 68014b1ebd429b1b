import type { ReactElement } from 'react'

interface Props {
  label: string
  hint: string
  value: string
  onChange: (value: string) => void
}

/** Whether an item's text holds what was typed, in any case. With nothing typed, no text is made. */
export function matcher<Item>(
  typed: string,
  textOf: (item: Item) => string,
): (item: Item) => boolean {
  const wanted = typed.trim().toLowerCase()
  return (item) => !wanted || textOf(item).toLowerCase().includes(wanted)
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
