import { hasFields, InvalidValue } from '../value';

const STATUS_NAME = /(?:^|[\s_.-])(?:status|state|statut|[eé]tat|event|action)$|status$/i;

/** The name of a field, in an item or a few levels down, that is plainly a status and says out. */
function fieldSayingOut(
	item: unknown,
	isOut: (word: string) => boolean,
	levels = 4,
): string | undefined {
	for (const [name, value] of hasFields(item) && levels > 0 ? Object.entries(item) : []) {
		const isStatus = STATUS_NAME.test(name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').trim());
		if (isStatus && typeof value === 'string' && isOut(value)) return name;
		const inner = fieldSayingOut(value, isOut, levels - 1);
		if (inner) return `${name}.${inner}`;
	}
	return undefined;
}

/** For a node whose field Status is not mapped. `fixedWord` is a status that gives access. */
export function unmappedStatusIn(
	item: unknown,
	isOut: (word: string) => boolean,
	fixedWord: string,
): InvalidValue | undefined {
	const name = fieldSayingOut(item, isOut);
	return name === undefined
		? undefined
		: new InvalidValue(
				`is not mapped, and the item's "${name}" has a word that gives no access`,
				`Add 'Status' under 'Additional Fields', and map "${name}" to it. If that field is not about access, type ${fixedWord} there.`,
			);
}

/** A field that the item lacks says nothing, where an empty one says that there is none. */
export const STATUS_IS_MISSING = new InvalidValue(
	'is missing from this item',
	'Send the status with every call, and check the expression. Keep calls of other kinds, such as a change of profile, away from this node.',
);
