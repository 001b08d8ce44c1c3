import { filter, map, merge, type Observable, Subject } from 'rxjs';
import type { Signals } from '#libs/database';

/**
 * `asked`: an admin has given its leader work. `advanced`: its view has moved on. `awaited`: a reader waits for that.
 * `long-awaited`: for more than the usual moment.
 */
export type NewsKind = 'asked' | 'advanced' | 'awaited' | 'long-awaited';

export interface NewsItem {
  readonly projection: string;
  readonly kind: NewsKind;
}

/** What the parts of one projection tell each other, within this process and beyond it. */
export class News {
  private readonly here$ = new Subject<NewsKind>();

  constructor(
    private readonly projection: string,
    private readonly signals: Signals<NewsItem>,
  ) {}

  tell(kind: NewsKind): void {
    this.here$.next(kind);
    this.signals.send({ projection: this.projection, kind });
  }

  of(...kinds: NewsKind[]): Observable<NewsKind> {
    const elsewhere$ = this.signals.heard$.pipe(
      filter(({ projection }) => projection === this.projection),
      map(({ kind }) => kind),
    );
    return merge(this.here$, elsewhere$).pipe(filter((kind) => kinds.includes(kind)));
  }

  /** Emits for news of this kind, and whenever such news may have been missed. */
  wakeUps(kind: NewsKind): Observable<unknown> {
    return merge(this.signals.listening$, this.of(kind));
  }
}
