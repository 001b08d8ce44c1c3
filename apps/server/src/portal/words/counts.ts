interface Forms {
  readonly one: string;
  /** For 1, for 2 and for 5. */
  readonly pl: readonly [string, string, string];
}

const noun = (one: string, ...pl: [string, string, string]): Forms => ({
  one: `{n} ${one}`,
  pl: [`{n} ${pl[0]}`, `{n} ${pl[1]}`, `{n} ${pl[2]}`],
});

/** Phrases that change with their number, by their English plural. */
export const COUNTS = {
  '{n} columns': noun('column', 'kolumna', 'kolumny', 'kolumn'),
  '{n} entries': noun('entry', 'hasło', 'hasła', 'haseł'),
  '{n} events': noun('event', 'zdarzenie', 'zdarzenia', 'zdarzeń'),
  '{n} files': noun('file', 'plik', 'pliki', 'plików'),
  '{n} findings': noun('finding', 'niezgodność', 'niezgodności', 'niezgodności'),
  '{n} objects': noun('object', 'obiekt', 'obiekty', 'obiektów'),
  '{n} parts': noun('part', 'część', 'części', 'części'),
  '{n} records': noun('record', 'rekord', 'rekordy', 'rekordów'),
  '{n} rows': noun('row', 'wiersz', 'wiersze', 'wierszy'),
  '{n} unchanged lines': noun('unchanged line', 'wiersz bez zmian', 'wiersze bez zmian', 'wierszy bez zmian'),
  '{n} annotations are held': noun(
    'annotation is held',
    'wstrzymana adnotacja',
    'wstrzymane adnotacje',
    'wstrzymanych adnotacji',
  ),
  '{n} objects, each with its whole history.': noun(
    'object, with its whole history.',
    'obiekt z pełną historią.',
    'obiekty, każdy z pełną historią.',
    'obiektów, każdy z pełną historią.',
  ),
};

export type Counted = keyof typeof COUNTS;
