import type { IDisplayOptions, INodeProperties } from 'n8n-workflow';
import { InvalidValue, isBlank, isBlankOrFalse } from '../input/value';
import { type Behaviour, does, SINCE } from '../input/versions';

export type Section = 'additionalFields' | 'updateFields' | 'filters' | 'columns' | 'options';

/** What the builder put into one parameter, for one item. */
export interface Entry {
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
	/** The version of the node, which a saved workflow keeps. */
	version: number;
	/** The input item's own fields. A trigger has none. */
	item?: unknown;
	/** The value of another field of the same item. */
	other<T>(field: Field<T>): T;
}

/** A parameter in the editor, and how its value is checked. */
export interface Field<T> {
	property: INodeProperties;
	/** What older node versions show in its place, under the same name. */
	olderProperty?: INodeProperties;
	section?: Section;
	/** Shown and read only while another field has this value. */
	onlyIf?: { field: Field<unknown>; is: string | boolean };
	/** Options that say how to read this field. An operation that has the field gets them too. */
	companions?: Fields;
	read(entry: Entry): T;
}

export type Fields = Record<string, Field<unknown>>;
export type InputOf<F extends Fields> = { [Name in keyof F]: ReturnType<F[Name]['read']> };

type Parse<T> = (value: unknown, entry: Entry) => T;

const FILL_IN = 'Fill it in. If it is an expression, check that this item has the value.';

function field<T, Blank>(
	property: INodeProperties,
	parse: Parse<T>,
	whenBlank: (entry: Entry) => Blank,
): Field<T | Blank> {
	const isEmpty = property.type === 'boolean' ? isBlank : isBlankOrFalse;
	return {
		property,
		read: (entry) => (isEmpty(entry.value) ? whenBlank(entry) : parse(entry.value, entry)),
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
	return field(property, parse, (entry) => parse(property.default, entry));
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

/** The display rule for the node versions with a behaviour, or for those without it. `earlier` still holds. */
export function hiddenUnless(
	versions: 'with' | 'without',
	behaviour: Behaviour,
	earlier?: IDisplayOptions,
): IDisplayOptions {
	const first = SINCE[behaviour];
	const others = versions === 'with' ? { _cnd: { lt: first } } : { _cnd: { gte: first } };
	return { hide: { '@version': [...(earlier?.hide?.['@version'] ?? []), others] } };
}

function onlyIn(
	versions: 'with' | 'without',
	behaviour: Behaviour,
	property: INodeProperties,
): INodeProperties {
	return {
		...property,
		displayOptions: hiddenUnless(versions, behaviour, property.displayOptions),
	};
}

/** Hides a field in the node versions that lack a behaviour, where it reads as undefined. */
export function since<T>(behaviour: Behaviour, shown: Field<T>): Field<T | undefined> {
	const { property, olderProperty } = shown;
	return {
		...shown,
		property: onlyIn('with', behaviour, property),
		olderProperty: olderProperty && onlyIn('with', behaviour, olderProperty),
		read: (entry) => (does(entry.version, behaviour) ? shown.read(entry) : undefined),
	};
}

/** Hides a field in the node versions that have a behaviour, where it reads as undefined. */
export function until<T>(behaviour: Behaviour, shown: Field<T>): Field<T | undefined> {
	return {
		...shown,
		property: onlyIn('without', behaviour, shown.property),
		read: (entry) => (does(entry.version, behaviour) ? undefined : shown.read(entry)),
	};
}

/** One parameter that looks and reads differently in the node versions that lack a behaviour. */
export function byVersion<T>(behaviour: Behaviour, newer: Field<T>, older: Field<T>): Field<T> {
	return {
		property: onlyIn('with', behaviour, newer.property),
		olderProperty: onlyIn('without', behaviour, older.property),
		read: (entry) => (does(entry.version, behaviour) ? newer : older).read(entry),
	};
}

/** The ways in which a field is declared, of which each node version shows at most one. */
export function propertiesOf({ property, olderProperty }: Field<unknown>): INodeProperties[] {
	return olderProperty ? [property, olderProperty] : [property];
}

export function isExpression(saved: unknown): boolean {
	return typeof saved === 'string' && saved.startsWith('=') && saved !== '=';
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
