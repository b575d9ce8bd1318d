import type { IDisplayOptions, INodeProperties } from 'n8n-workflow';
import { type Field, type Fields, type Section } from './field';
import type { Operation, Resource } from './operation';

/*
 * Lays the operations' fields out as n8n's list of properties. n8n evaluates a parameter twice per
 * item for every declaration of its name, shown or not, so operations share each declaration as far
 * as n8n's display rules allow.
 */

const SECTIONS: Record<Section, Pick<INodeProperties, 'displayName' | 'placeholder'>> = {
	additionalFields: { displayName: 'Additional Fields', placeholder: 'Add Field' },
	updateFields: { displayName: 'Update Fields', placeholder: 'Add Field' },
	filters: { displayName: 'Filters', placeholder: 'Add Filter' },
	columns: { displayName: 'Columns', placeholder: 'Name a Column' },
	options: { displayName: 'Options', placeholder: 'Add Option' },
};

type Uses = (operation: Operation) => boolean;

/**
 * The resources and operation names of one display rule. Every operation that the rule matches uses
 * the field.
 */
interface Scope {
	resources: Resource[];
	operations: string[];
}

export function formOf(resources: Resource[]): INodeProperties[] {
	const sections = Object.keys(SECTIONS) as Section[];
	return [
		{
			displayName: 'Resource',
			name: 'resource',
			type: 'options',
			noDataExpression: true,
			options: byName(
				resources.map(({ name, value, description }) => ({ name, value, description })),
			),
			default: `${resources[0].value}`,
		},
		...resources.map(operationSelector),
		...declarationsOf(resources, undefined),
		...sections.flatMap((section) => sectionOf(resources, section)),
	];
}

/** The form of a trigger, which has no operations to choose from. */
export function plainFormOf(fields: Fields): INodeProperties[] {
	const propertiesIn = (section?: Section): INodeProperties[] =>
		fieldsIn(fields, section).map(({ property }) => property);
	const sections = (Object.keys(SECTIONS) as Section[]).filter((name) => propertiesIn(name).length);
	return [...propertiesIn(), ...sections.map((name) => collection(name, propertiesIn(name)))];
}

function operationSelector({ value, operations }: Resource): INodeProperties {
	return {
		displayName: 'Operation',
		name: 'operation',
		type: 'options',
		noDataExpression: true,
		displayOptions: { show: { resource: [value] } },
		options: byName(operations.map(({ option }) => option)),
		default: `${operations[0].option.value}`,
	};
}

function sectionOf(resources: Resource[], section: Section): INodeProperties[] {
	const uses: Uses = ({ fields }) => fieldsIn(fields, section).length > 0;
	// When the builder adds a field, the editor takes the default of the first field with that name,
	// even a hidden one. So resources share a section only if their defaults agree.
	const defaultsAgree = (sharing: Resource[]): boolean => {
		const members = distinctFields(sharing, section).map(({ property }) => property);
		return members.every((a) => members.every((b) => a.name !== b.name || a.default === b.default));
	};
	return scopesOf(resources, uses, defaultsAgree).map((scope) => ({
		...collection(section, declarationsOf(scope.resources, section)),
		displayOptions: { show: shownIn(scope, '') },
	}));
}

function collection(section: Section, members: INodeProperties[]): INodeProperties {
	const sorted = members.toSorted((a, b) => a.displayName.localeCompare(b.displayName));
	return { ...SECTIONS[section], name: section, type: 'collection', default: {}, options: sorted };
}

function declarationsOf(resources: Resource[], section: Section | undefined): INodeProperties[] {
	const root = section ? '/' : '';
	return distinctFields(resources, section).flatMap((field) => {
		const { property, onlyIf } = field;
		const uses: Uses = ({ fields }) => fieldsIn(fields, section).some((own) => isSame(own, field));
		const condition = onlyIf && { [root + onlyIf.field.property.name]: [onlyIf.is] };
		return scopesOf(resources, uses).map((scope) => ({
			...property,
			displayOptions: {
				...property.displayOptions,
				show: { ...shownIn(scope, root), ...condition, ...property.displayOptions?.show },
			},
		}));
	});
}

/** Gives each field once, in an order that agrees with every operation's own. */
function distinctFields(resources: Resource[], section?: Section): Array<Field<unknown>> {
	const forms = resources.flatMap(({ operations }) =>
		operations.map(({ fields }) => fieldsIn(fields, section)),
	);
	const seen: Array<Field<unknown>> = [];
	const ordered: Array<Field<unknown>> = [];
	const place = (field: Field<unknown>): void => {
		if (seen.some((other) => isSame(other, field))) return;
		seen.push(field);
		for (const form of forms) {
			const position = form.findIndex((other) => isSame(other, field));
			if (position > 0) place(form[position - 1]);
		}
		ordered.push(field);
	};
	forms.flat().forEach(place);
	return ordered;
}

/**
 * Gives the fewest display rules that show a field for exactly its operations. One rule matches
 * every listed resource with every listed operation.
 */
function scopesOf(
	resources: Resource[],
	uses: Uses,
	mayShare: (sharing: Resource[]) => boolean = () => true,
): Scope[] {
	const scopeOver = (sharing: Resource[]): Scope | undefined => {
		const all = sharing.flatMap(({ operations }) => operations);
		const names = [...new Set(all.filter(uses).map(({ option }) => option.value))];
		const isExact = all.every((one) => uses(one) || !names.includes(one.option.value));
		return isExact && mayShare(sharing) ? { resources: sharing, operations: names } : undefined;
	};
	const scopes: Scope[] = [];
	for (const resource of resources.filter(({ operations }) => operations.some(uses))) {
		const index = scopes.findIndex((scope) => scopeOver([...scope.resources, resource]));
		const scope = scopeOver([...(scopes[index]?.resources ?? []), resource]);
		if (!scope) throw new TypeError(`Two fields of ${resource.name} share a name, not a default`);
		scopes[index < 0 ? scopes.length : index] = scope;
	}
	return scopes;
}

function shownIn({ resources, operations }: Scope, root: string): IDisplayOptions['show'] {
	return {
		[`${root}resource`]: resources.map(({ value }) => value),
		[`${root}operation`]: operations,
	};
}

function fieldsIn(fields: Fields, section: Section | undefined): Array<Field<unknown>> {
	return Object.values(fields).filter((field) => field.section === section);
}

function isSame(a: Field<unknown>, b: Field<unknown>): boolean {
	return a.property === b.property && a.onlyIf?.field === b.onlyIf?.field;
}

function byName<T extends { name: string }>(entries: T[]): T[] {
	return entries.toSorted((a, b) => a.name.localeCompare(b.name));
}
