import type { Teaser } from '../model'
import { useTide } from '../store/hooks'

export function Favourite({ teaser }: { teaser: Teaser }) {
  const { fire, get, set } = useTide()
  const { slug, title, favourites, isFavourite } = teaser

  function toggle() {
    if (get('session')) fire('article.favourite', { slug, isFavourite: !isFavourite })
    else set('notice', 'Sign in to keep favourites.')
  }

  return (
    <button
      className="pill favourite"
      aria-label={`Favourite ${title} (${favourites})`}
      aria-pressed={isFavourite}
      onClick={toggle}
    >
      <svg viewBox="0 0 24 24" aria-hidden>
        <path d="M12 20 4.6 12.6a4.9 4.9 0 0 1 7.4-6.4 4.9 4.9 0 0 1 7.4 6.4z" />
      </svg>
      {favourites}
    </button>
  )
}
