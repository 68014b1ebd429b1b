import { act } from 'react'
import ReactDOM from 'react-dom'
import { createRoot } from 'react-dom/client'
import { expect, onTestFinished, vi } from 'vitest'

globalThis.IS_REACT_ACT_ENVIRONMENT = true

/** The ways to make a root that the installed React has: 18 still has `ReactDOM.render`. */
export const ROOTS = ['createRoot', ...(ReactDOM.render ? ['render'] : [])]

function legacyRoot(container) {
  return {
    render: (element) => ReactDOM.render(element, container),
    unmount: () => ReactDOM.unmountComponentAtNode(container),
  }
}

/** Renders into the document until the test ends. The test fails if React logs an error. */
export function show(element, kind = 'createRoot', parent = document.body) {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const container = parent.appendChild(document.createElement('div'))
  const root = kind === 'createRoot' ? createRoot(container) : legacyRoot(container)
  const update = (next) => act(() => void root.render(next))
  onTestFinished(() => {
    act(() => void root.unmount())
    container.remove()
    const isAboutRoot = ([text]) => /ReactDOM\.render|unmountComponentAtNode/.test(text)
    expect(logged.mock.calls.filter((call) => !isAboutRoot(call))).toEqual([])
  })
  update(element)
  return { container, update }
}

/** A child function, or a function component, that keeps the props of each render. */
export function recorder() {
  const renders = []
  return { renders, Child: (props) => void renders.push(props) }
}

/** Writes as a timer or a response would: outside React's batching, which `act` would add. */
export async function outsideReact(write) {
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  try {
    write()
    await new Promise((resolve) => setTimeout(resolve))
  } finally {
    globalThis.IS_REACT_ACT_ENVIRONMENT = true
  }
}

/** Runs outside `act`, then waits for the tide's timer, one that a listener starts, and React. */
export async function asInBrowser(run) {
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  try {
    await run()
    for (let turn = 0; turn < 3; turn++) await new Promise((resolve) => setTimeout(resolve, 1))
  } finally {
    globalThis.IS_REACT_ACT_ENVIRONMENT = true
  }
}
