// @vitest-environment jsdom
import { act, renderHook } from '@testing-library/react'
import { Activity, startTransition, useActionState } from 'react'
import { action } from 'tide-machine'
import { describe, expect, test } from 'vitest'
import { manual, rejection, tick } from '../support/helpers'
import { Boundary, renderStrictly, watchConsole, withHooks } from '../support/react'

watchConsole()

const boom = new Error('boom')

function saving(options) {
  const { handler, runs } = manual()
  return { runs, ...withHooks({ actions: { note: { save: action(options, handler) } } }) }
}

describe('submit', () => {
  test('resolves to the result, or to undefined for a failure, which still shows', async () => {
    const { useAction, runs, errors } = saving({})
    const { result } = renderHook(() => useAction('note.save'))
    const { submit } = result.current
    const answers = []
    act(() => ['a', 'b'].forEach((text) => answers.push(submit(text))))
    await act(async () => runs[0].resolve('saved'))
    expect(result.current.isPending).toBe(true)
    await act(async () => runs[1].reject(boom))
    expect(await Promise.all(answers)).toEqual(['saved', undefined])
    expect(runs.map(({ data }) => data)).toEqual(['a', 'b'])
    expect(result.current).toMatchObject({ submit, isPending: false, error: boom })
    expect(errors).toEqual([{ error: boom, action: 'note.save' }])
  })

  test.each([
    ['a dropped submit', 'drop', ({ form }) => form.requestSubmit()],
    ['a superseded submit', 'latest', ({ form }) => form.requestSubmit()],
    ['a cancel', 'parallel', ({ tide }) => tide.cancel()],
    ['a reset', 'parallel', ({ tide }) => tide.reset()],
    ['a failure', 'parallel', ({ runs }) => runs[0].reject(boom)],
  ])('a form outlives %s', async (_, concurrency, interrupt) => {
    const { tide, useAction, runs } = saving({ concurrency })
    function Note() {
      const { submit, isPending } = useAction('note.save')
      return <form action={submit}>{isPending ? 'saving' : 'ready'}</form>
    }
    const { container } = renderStrictly(<Boundary children={<Note />} />)
    const form = container.querySelector('form')
    await act(async () => form.requestSubmit())
    expect(container.textContent).toBe('saving')
    await act(async () => interrupt({ form, tide, runs }))
    await act(async () => runs.at(-1).resolve())
    expect(container.textContent).toBe('ready')
  })

  test('gives useActionState its result', async () => {
    const { useAction, runs } = saving({})
    const { result } = renderHook(() => {
      const { submit } = useAction('note.save')
      return useActionState((_, text) => submit(text), 'none')
    })
    await act(async () => startTransition(() => result.current[1]('a')))
    await act(async () => runs[0].resolve('saved'))
    expect(result.current[0]).toBe('saved')
  })

  test('is named by the message of a cancellation', async () => {
    const { tide } = saving({ concurrency: 'drop' })
    tide.fire('note.save')
    expect((await rejection(tide.fire('note.save'))).message).toMatch(/dropped.*submit/)
  })
})

describe('a key under a hidden Activity', () => {
  function row(firstMode) {
    const store = saving({ key: (id) => id })
    const Row = () => store.useAction('note.save', 7).status
    const view = (mode) => <Activity mode={mode} children={<Row />} />
    const screen = renderStrictly(view(firstMode))
    const show = (mode) => act(async () => (screen.rerender(view(mode)), tick()))
    const fail = () =>
      act(async () => (store.tide.fire('note.save', 7), store.runs[0].reject(boom), tick()))
    return { ...store, ...screen, show, fail }
  }

  test.each([
    ['before it is hidden', 'visible', ['fail', 'hidden']],
    ['while it is hidden', 'visible', ['hidden', 'fail']],
    ['before it is first shown', 'hidden', ['hidden', 'fail']],
  ])('keeps a failure from %s', async (_, firstMode, steps) => {
    const { container, show, fail } = row(firstMode)
    for (const step of steps) await (step === 'fail' ? fail() : show(step))
    await show('visible')
    expect(container.textContent).toBe('error')
  })

  test('is forgotten when it unmounts', async () => {
    const { tide, show, fail, unmount } = row('visible')
    await fail()
    await show('hidden')
    unmount()
    await tick()
    expect(tide.status('note.save', 7).status).toBe('idle')
  })
})
