import { cleanup, render } from '@testing-library/react'
import { Component, StrictMode } from 'react'
import { createHooks } from 'tide-machine/react'
import { afterEach, beforeEach, expect, vi } from 'vitest'
import { setUp } from './helpers'

/** Unmounts after each test, and fails it if React logged anything but what a `Boundary` caught. */
export function watchConsole() {
  beforeEach(() => {
    globalThis.IS_REACT_ACT_ENVIRONMENT = true
    vi.spyOn(console, 'error').mockImplementation(() => {})
    vi.spyOn(console, 'warn')
  })
  afterEach(() => {
    cleanup()
    const errors = console.error.mock.calls.map((parts) => parts.join(' '))
    expect(errors.filter((text) => !text.includes('boundary you provided, Boundary'))).toEqual([])
    expect(console.warn).not.toHaveBeenCalled()
  })
}

export function withHooks(options) {
  const store = setUp(options)
  return { ...store, ...createHooks(store.tide) }
}

export const renderStrictly = (element, options?) =>
  render(element, { wrapper: StrictMode, ...options })

/** Shows the code of what its children throw. */
export class Boundary extends Component {
  state = { error: undefined }
  static getDerivedStateFromError = (error) => ({ error })
  render() {
    const { error } = this.state
    return error ? (error.code ?? error.message) : this.props.children
  }
}
