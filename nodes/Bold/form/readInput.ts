import type { IExecuteSingleFunctions } from 'n8n-workflow';
import { quotable } from '../input/value';
import { named } from '../transport/failure';
import { objectOf } from '../transport/json';
import type { Field, Fields, InputOf } from './field';

export type ParameterSource = Pick<IExecuteSingleFunctions, 'getNodeParameter' | 'getTimezone'>;

/** Reads and checks one item's parameters. An evaluation is slow, so each name gets only one. */
export function readInput<F extends Fields>(
	source: ParameterSource,
	fields: F,
	item?: unknown,
): InputOf<F> {
	const parameters = new Map<string, { value: unknown; saved: unknown }>();

	const timeZone = source.getTimezone();

	function parameter(name: string): { value: unknown; saved: unknown } {
		const known = parameters.get(name) ?? {
			value: source.getNodeParameter(name, '', { skipValidation: true }),
			saved: source.getNodeParameter(name, '', { rawExpressions: true }),
		};
		parameters.set(name, known);
		return known;
	}

	function read<T>(field: Field<T>): T {
		const { property, section } = field;
		const found = parameter(section ?? property.name);
		const own = [found.value, found.saved].map((whole) =>
			section ? objectOf(whole)[property.name] : whole,
		);
		const [value, saved] = own.map(withoutLocator);
		const { mode } = objectOf(own[0]);
		return named(
			`'${property.displayName}'`,
			() => field.read({ value, saved, mode, timeZone, item, other: read }),
			property.typeOptions?.password ? undefined : quotable(value),
		);
	}

	const isShown = ({ onlyIf }: Field<unknown>): boolean =>
		!onlyIf || read(onlyIf.field) === onlyIf.is;

	return Object.fromEntries(
		Object.entries(fields).map(([name, field]) => [name, isShown(field) ? read(field) : undefined]),
	) as InputOf<F>;
}

function withoutLocator(value: unknown): unknown {
	const fields = objectOf(value);
	return 'mode' in fields ? fields.value : value;
}
