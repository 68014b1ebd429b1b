import type { ChangeEvent } from 'react'
import { PICTURE_TYPES } from '../model'
import { Photo } from '../screens/Photo'
import { useTide, useValue } from '../store/hooks'
import { Uploads } from './Uploads'

export function Pictures() {
  const { fire, spawn } = useTide()
  const pictures = useValue('editor.draft.pictures')

  // The uploads belong to the store, so they go on when this page is left.
  function upload({ target }: ChangeEvent<HTMLInputElement>) {
    for (const file of target.files ?? []) spawn('upload', { id: crypto.randomUUID(), file })
    target.value = ''
  }

  return (
    <section className="pictures">
      <h2>Pictures</h2>
      <ul className="gallery" aria-label="Pictures">
        {pictures.map(({ id, name }) => (
          <li key={id}>
            <Photo id={id} alt={name} />
            <button
              type="button"
              className="pill"
              aria-label={`Remove ${name}`}
              onClick={() => fire('editor.removePicture', id)}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
      <Uploads />
      <label className="picker">
        <input type="file" multiple accept={PICTURE_TYPES.join()} onChange={upload} />
        <strong>Add pictures</strong> Several at once, if you like. The first is the cover.
      </label>
    </section>
  )
}
