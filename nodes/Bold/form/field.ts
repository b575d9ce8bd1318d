import type { INodeProperties } from 'n8n-workflow';
import { InvalidValue, isBlank, isBlankOrFalse, NoId } from '../input/value';

export type Section = 'additionalFields' | 'updateFields' | 'filters' | 'columns' | 'options';

/** What the builder put into one parameter, for one item. */
export interface FieldInput {
	/** The value with its expressions worked out. */
	value: unknown;
	/**
	 * The value as it is saved in the workflow. Undefined for a field that was not added to its
	 * section.
	 */
	saved: unknown;
	/** The mode of a resource locator, such as `id` or `name`. */
	mode: unknown;
	/** The time zone of the workflow. */
	timeZone: string;
	/** The input item's own fields. A trigger has none. */
	item?: unknown;
	/** The value of another field of the same item. */
	other<T>(field: Field<T>): T;
}

/** A parameter in the editor, and how its value is checked. */
export interface Field<T> {
	property: INodeProperties;
	section?: Section;
	/** Shown and read only while another field has this value. */
	onlyIf?: { field: Field<unknown>; is: string | boolean };
	/** Options that say how to read this field. An operation that has the field gets them too. */
	companions?: Fields;
	read(input: FieldInput): T;
}

export type Fields = Record<string, Field<unknown>>;
export type InputOf<F extends Fields> = { [Name in keyof F]: ReturnType<F[Name]['read']> };

type Parse<T> = (value: unknown, input: FieldInput) => T;

const FILL_IN = 'Fill it in. If it is an expression, check that this item has the value.';

function field<T, Blank>(
	property: INodeProperties,
	parse: Parse<T>,
	whenBlank: (input: FieldInput) => Blank,
): Field<T | Blank> {
	const isEmpty = property.type === 'boolean' ? isBlank : isBlankOrFalse;
	return {
		property,
		read: (input) => (isEmpty(input.value) ? whenBlank(input) : parse(input.value, input)),
	};
}

function refuseBlank(advice: string): never {
	throw new InvalidValue('is empty', advice);
}

export function required<T>(
	property: INodeProperties,
	parse: Parse<T>,
	advice = FILL_IN,
): Field<T> {
	return field(property, parse, () => refuseBlank(advice));
}

export function optional<T>(property: INodeProperties, parse: Parse<T>): Field<T | undefined> {
	return field(property, parse, () => undefined);
}

export function defaulted<T>(property: INodeProperties, parse: Parse<T>): Field<T> {
	return field(property, parse, (input) => parse(property.default, input));
}

/**
 * For a field that gives more when it is left empty, such as more time or more records. The builder
 * may leave it empty. An expression that gives nothing is more likely a missing cell, and is refused.
 */
export function refusingEmptyExpression<T>(
	property: INodeProperties,
	parse: Parse<T>,
): Field<T | undefined> {
	return field(property, parse, ({ saved }) =>
		isExpression(saved)
			? refuseBlank(
					'Its expression gave nothing for this item. Supply a value, or clear the field.',
				)
			: undefined,
	);
}

/** For a field of a section that may be left out, but not added and left empty. */
export function requiredIfAdded<T>(
	property: INodeProperties,
	parse: Parse<T>,
): Field<T | undefined> {
	return field(property, parse, ({ saved }) =>
		saved === undefined ? undefined : refuseBlank(FILL_IN),
	);
}

export function notice(property: INodeProperties): Field<undefined> {
	return { property, read: () => undefined };
}

export function onlyIf<C extends string | boolean, T>(
	controller: Field<C>,
	is: C,
	shown: Field<T>,
): Field<T | undefined> {
	return { ...shown, onlyIf: { field: controller, is } };
}

export function isExpression(saved: unknown): boolean {
	return typeof saved === 'string' && saved.startsWith('=') && saved !== '=';
}

/** For an ID. It refuses what an expression such as `wc-{{ $json.id }}` gives for an item without that field. */
export function notOnlyTypedText<T>(parse: Parse<T>): Parse<T> {
	return (value, input) => {
		const [first, ...rest] = isExpression(input.saved)
			? String(input.saved)
					.slice(1)
					.split(/\{\{[^]*?\}\}/)
			: [];
		const bare = (text: string): string => text.replace(/undefined|null|\s/g, '');
		if (rest.length === 0 || bare(String(value)) !== bare(first + rest.join('')))
			return parse(value, input);
		throw new NoId('has an expression that gave nothing for this item', 'Check the expression.');
	};
}

export function withCompanions(fields: Fields): Fields {
	return Object.assign({}, fields, ...Object.values(fields).map(({ companions }) => companions));
}

const inSection =
	(section: Section) =>
	<F extends Fields>(fields: F): F =>
		Object.fromEntries(
			Object.entries(fields).map(([name, member]) => [name, { ...member, section }]),
		) as F;

export const additionalFields = inSection('additionalFields');
export const updateFields = inSection('updateFields');
export const filters = inSection('filters');
export const columns = inSection('columns');
export const options = inSection('options');
