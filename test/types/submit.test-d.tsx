import { createTide } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { expectTypeOf, test } from 'vitest'

const note = { save: async (form: FormData) => form.has('title'), rename: (title: string) => title }
const { useAction } = createHooks(createTide({ state: {}, actions: { note } }))

test('submit has the data and result of its action, and fits a form that gives that data', () => {
  const { submit, isPending } = useAction('note.save')
  expectTypeOf(isPending).toEqualTypeOf<boolean>()
  expectTypeOf(submit(new FormData())).toEqualTypeOf<Promise<boolean | undefined>>()
  expectTypeOf<ReturnType<typeof submit>>().toEqualTypeOf<Promise<boolean | undefined>>()
  void (<form action={submit} />)
  // @ts-expect-error a form gives no string
  void (<form action={useAction('note.rename').submit} />)
})
