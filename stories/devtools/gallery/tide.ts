import { createTide } from 'tide-machine'
import type { TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { createPhotos } from './photos'
import type { State } from './photos'
import { createServer } from './server'
import { upload } from './upload.machine'

export function createGalleryTide(options?: Pick<TideOptions, 'inspect'>) {
  const state: State = { photos: {}, uploaded: 0 }
  const actions = { photo: createPhotos(createServer()), upload }
  // One photo is missing on purpose, and the panel shows that.
  return createTide({ state, actions, onError() {}, ...options })
}

export const { TideProvider, useFlowKeys, useQuery, useTide, useValue } =
  createHooks<ReturnType<typeof createGalleryTide>>()
