import { isBlank } from '../value';
import { titlesIn } from './header';
import type { Row } from './rows';

/** How the lines above and below an exported list begin. */
const LABEL =
	/^(?:#(?:\s|\p{L}+[\s:])|\d+ \p{L}+$|[^:]{1,40}:$|(?:(?:sub|grand )?totals?|totaal|gesamt|aantal|anzahl|(?:ge)?[eë]xport\p{L}*|generated|gegenereerd|generiert|généré|created|prepared|printed|gemaakt|erstellt|créé|author|auteur|autor|contact|kontakt|end of)(?!\p{L}))/iu;

/** Labels that are people's names too. They count only before a colon or a number. */
const NAME_OR_LABEL =
	/^(?:source|bron|quelle|notes?|count|nombre|summe|page|pagina|seite)\s*(?::|,\s*\d|\d)/i;

/** A title or a footer: a label, with at most one more cell that holds words. */
export function isNote({ cells, flaw }: Row): boolean {
	const [first = '', ...rest] = titlesIn(cells);
	// An item with only an `error` comes from a node that failed and continued. It must not pass for
	// a footer.
	if (flaw || !isBlank(cells.error) || /^\S+@\S+$/.test(first)) return false;
	if (rest.filter((cell) => /\p{L}/u.test(cell)).length > 1 && !/^#\s/.test(first)) return false;
	const start = first.slice(0, 100);
	return (
		LABEL.test(start) || NAME_OR_LABEL.test(`${start} ${/^\d{1,6}$/.test(rest[0]) ? rest[0] : ''}`)
	);
}
