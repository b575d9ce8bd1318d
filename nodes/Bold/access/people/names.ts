import { fullName, type NameAndContacts } from '../../api/users';
import { titleKey } from '../../input/table/columnNames';

const INITIAL = /^[a-z]$/;

export function wordsOf(text = ''): string[] {
	return text
		.split(/[\s.,-]+/)
		.map(titleKey)
		.filter(Boolean);
}

/** In "Berg, Ida" it follows the comma. A whole name in the field for the first name begins with it. */
function firstNameOf(person: NameAndContacts): string[] {
	const afterComma = wordsOf(fullName(person)?.split(',')[1]);
	if (afterComma.length > 0) return afterComma;
	return wordsOf(person.lastName ? person.firstName : person.firstName?.trim().split(' ')[0]);
}

function fit(a: string, b: string): boolean {
	return a === b || (INITIAL.test(a) && b.startsWith(a)) || (INITIAL.test(b) && a.startsWith(b));
}

/** Equal for two spellings of one full name, such as "Ida Berg" and "Berg, Ida". "I. Berg" has none. */
export function fullNameKey(person: NameAndContacts): string | undefined {
	const words = wordsOf(fullName(person));
	return words.filter((word) => !INITIAL.test(word)).length > 1
		? words.sort().join(' ')
		: undefined;
}

/** Both are full names with the same parts. */
export function namesAgree(a: NameAndContacts, b: NameAndContacts): boolean {
	const key = fullNameKey(a);
	return key !== undefined && key === fullNameKey(b);
}

/** Both have a first name, and these differ. A new surname, an initial and another order are no conflict. */
export function namesConflict(a: NameAndContacts, b: NameAndContacts): boolean {
	const [ours, theirs] = [a, b].map(firstNameOf);
	return ours.some((word, at) => at < theirs.length && !fit(word, theirs[at])) && !namesAgree(a, b);
}

/** Both are full names, and they do not have the same parts. */
export function fullNamesDiffer(a: NameAndContacts, b: NameAndContacts): boolean {
	return Boolean(fullNameKey(a) && fullNameKey(b)) && !namesAgree(a, b);
}

/** The last word of each surname is the same, so that "de Vries" is "Vries". */
export function haveOneSurname(a: NameAndContacts, b: NameAndContacts): boolean {
	const [ours, theirs] = [a, b].map((person) => {
		const [beforeComma, ...rest] = fullName(person)?.split(',') ?? [];
		const words = wordsOf(beforeComma);
		return rest.length > 0 || words.length > 1 || person.lastName ? words.at(-1) : undefined;
	});
	return ours !== undefined && ours === theirs;
}
