import { fullName, type Person } from '../../api/users';
import { titleKey } from '../../input/table/columnNames';

/** An initial, or a word such as "van", which unrelated people have in common. */
const SAYS_LITTLE = /^(?:[a-z]|van|von|de[nrl]?|d[aiu]|het|te[nr]?|l[ae]|[ae]l|bin|jr|sr)$/;

function wordsOfName(person: Person): string[] {
	return (fullName(person) ?? '')
		.split(/[\s.,-]+/)
		.map(titleKey)
		.filter(Boolean);
}

/** Equal for two spellings of one full name, such as "Anna Smit" and "Smit, Anna". */
export function fullNameKey(person: Person): string | undefined {
	return wordsOfName(person).sort().join(' ') || undefined;
}

/**
 * Whether two names contradict each other. "A. Smit" and "Smit, Anna" do not, and a missing name
 * contradicts none.
 */
export function namesDiffer(a: Person, b: Person): boolean {
	const [ours, theirs] = [a, b].map(wordsOfName);
	const isIn =
		(words: string[]) =>
		(word: string): boolean =>
			words.some((other) => other === word || other === word[0] || word === other[0]);
	return !ours.every(isIn(theirs)) && !theirs.every(isIn(ours));
}

/** Both have a name, and it shows them to be one person. "Smit" and "Anna Smit" do not show that. */
export function namesAgree(a: Person, b: Person): boolean {
	const [fewer, more] = [a, b].map((one) => wordsOfName(one).length).sort((x, y) => x - y);
	return (fewer > 1 || (fewer === 1 && more === 1)) && !namesDiffer(a, b);
}

/** Both have a name, and no part of it in common. A new surname alone does not make that so. */
export function namesShareNothing(a: Person, b: Person): boolean {
	const [ours, theirs] = [a, b].map((one) =>
		wordsOfName(one).filter((word) => !SAYS_LITTLE.test(word)),
	);
	return ours.length > 0 && theirs.length > 0 && !ours.some((word) => theirs.includes(word));
}
