import { useQuery, useValue } from '../store/hooks'
import { Byline } from './Byline'
import { Comments } from './Comments'
import { Cover } from './Cover'
import { Failure } from './Failure'
import { Favourite } from './Favourite'
import { Photo } from './Photo'

export function ArticlePage({ slug }: { slug: string }) {
  // The first load suspends, and its failure goes to the boundary. `error` is that of a later one.
  const { error, refetch } = useQuery('article.load', slug, { suspend: true })
  const teaser = useValue(['teasers', slug])
  const content = useValue(['contents', slug])
  if (!teaser || !content) return null
  return (
    <article className="column">
      {!!error && <Failure error={error} note="This may be out of date." retry={refetch} />}
      <span className="kicker">{teaser.tag}</span>
      <h1 className="headline">{teaser.title}</h1>
      <p className="standfirst">{teaser.summary}</p>
      <footer>
        <Byline author={teaser.author} date={teaser.date} />
        <Favourite teaser={teaser} />
      </footer>
      <Cover teaser={teaser} />
      <div className="prose">
        {content.paragraphs.map((paragraph, index) => (
          <p key={index}>{paragraph}</p>
        ))}
        {content.pictures.slice(1).map(({ id, name }) => (
          <Photo key={id} id={id} alt={name} />
        ))}
      </div>
      <Comments key={slug} slug={slug} />
    </article>
  )
}
