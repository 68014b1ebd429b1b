import { act, cleanup, fireEvent, render, waitFor, within } from '@testing-library/react'
import { StrictMode } from 'react'
import { TideDevtools } from 'tide-machine/devtools'
import { afterEach, expect } from 'vitest'

afterEach(cleanup)

export const shadow = () => document.querySelector('tide-devtools').shadowRoot

/** Queries within the panel, or within its toggle button while it is closed. */
export const panel = () => within(shadow().querySelector('.dock'))

export const until = (check) => waitFor(check, { timeout: 20_000 })

export function mount(tide, props = {}, tab?) {
  const view = render(<TideDevtools tide={tide} initiallyOpen {...props} />, {
    wrapper: StrictMode,
  })
  if (tab) openTab(tab)
  return view
}

export const click = (role, name) => fireEvent.click(panel().getByRole(role, { name }))

export const openTab = (name) => click('tab', name)

export const type = (name, value) =>
  fireEvent.change(panel().getByRole('textbox', { name }), { target: { value } })

export const press = (element, ...keys) =>
  keys.forEach((key) => fireEvent.keyDown(element, { key }))

export const run = (fn) => act(async () => void (await fn()))

const inTab = (selector) => [
  ...shadow().querySelectorAll(`[role=tabpanel]:not([hidden]) ${selector}`),
]

const rowElements = (tree) => inTab(`[role=tree][aria-label="${tree}"] [role=treeitem]`)

/** The visible rows of a tree, indented by their level. */
export const rows = (tree) =>
  rowElements(tree).map(
    (row) => '  '.repeat(row.getAttribute('aria-level') - 1) + row.textContent.trim(),
  )

/** Clicks, one after the other, the last row of a tree that starts with each text. */
export function clickRows(tree, ...starts) {
  for (const start of starts) {
    fireEvent.click(rowElements(tree).findLast((row) => row.textContent.startsWith(start)))
  }
}

const lineElements = () => inTab('[role=option]')

/** The lines of the timeline, without their times. */
export const lines = () =>
  lineElements().map((line) => `${line.children[0].textContent} | ${line.children[1].textContent}`)

/** The phases that a line's bar shows. */
export const bars = (index) =>
  [...lineElements()[index].querySelectorAll('[title]')].map(({ title }) => title.split(':')[0])

export const choose = (index) => fireEvent.mouseDown(lineElements().at(index))

export const expectLines = (expected) => until(() => expect(lines()).toEqual(expected))

export const expectRows = (tree, expected) => until(() => expect(rows(tree)).toEqual(expected))

/** The paths of the states that the chart has lit. */
export const litStates = () =>
  inTab('[aria-current=true]').map((state) => state.getAttribute('aria-label'))
