import type { IExecuteFunctions, INodeType } from 'n8n-workflow';
import { parseFlag, wholeNumber } from '../input/simple';
import type { ListRun } from '../run/listRun';
import { AS_TOOL } from '../run/partOfList';
import { routeThroughPipeline } from '../run/pipeline';
import { type Report, runWholeList } from '../run/wholeList';
import type { Endpoint } from '../transport/endpoint';
import { badInput } from '../transport/failure';
import type { Claim } from '../transport/order';
import { limits } from './commonFields';
import {
	defaulted,
	type Field,
	type Fields,
	type InputOf,
	optional,
	options,
	withCompanions,
} from './field';
import type { Labels, Operation, Resource } from './operation';
import { type ParameterSource, readInput } from './readInput';
import { refuseUnsafeSettings } from './savedSettings';

export const guards = {
	dryRun: defaulted(
		{
			displayName: 'Preview Only',
			name: 'dryRun',
			type: 'boolean',
			default: true,
			description:
				'Whether to show what would change, and change nothing. Switch it off when the preview looks right.',
		},
		parseFlag,
	),
	...options({
		maxRemovals: optional(
			{
				displayName: 'Max Removals',
				name: 'maxRemovals',
				type: 'number',
				typeOptions: { minValue: 0 },
				default: 5,
				description:
					'A list that would remove more than this changes nothing. Without this option, a third of the members may go or move, and a tenth of those in Bold without a row that says so. Each is at least 5.',
			},
			wholeNumber(0),
		),
		allowEmptyList: optional(
			{
				displayName: 'Allow Empty List',
				name: 'allowEmptyList',
				type: 'boolean',
				default: false,
				description:
					"Whether a list without a usable row counts as a list of nobody. 'Max Removals' still holds.",
			},
			parseFlag,
		),
	}),
};

/** An expression that can give another value for each item. */
const BY_ITEM = /\$(?:json|input|binary|item|node|data|position)|\.item\b|\.pairedItem/;

/** The work for a list that has been read, and hints on how it was read. */
export interface PreparedList {
	perform(run: ListRun): Promise<Report>;
	hints: string[];
}

/** An operation that takes all items at once. */
export function listOperation<F extends Fields>(
	declaration: Labels & {
		endpoints: Endpoint[];
		/** The fields that have one value for the whole list. */
		fields: F;
		/**
		 * The fields that can differ by item. The form shows them before Preview Only, and `prepare`
		 * reads them with `readItem`.
		 */
		itemFields?: Fields;
		claim(input: InputOf<F>): Claim;

		prepare(context: IExecuteFunctions, input: InputOf<F>): Promise<PreparedList>;
	},
): Operation {
	const { name, value, action, description, endpoints, itemFields = {}, prepare } = declaration;
	const fields = withCompanions({ ...declaration.fields, ...limits });
	const { dryRun: preview, ...leading } = fields;
	// An MCP server, Agent 2 and engine v2 know nothing of custom operations, and call the router.
	const routing = routeThroughPipeline({
		prepare() {
			throw AS_TOOL;
		},
	});
	return {
		option: { name, value, action, description, routing },
		endpoints,
		fields: { ...leading, ...withCompanions(itemFields), dryRun: preview },
		async custom() {
			return await runWholeList(this, () => {
				assertSameForAll(this, fields);
				const input = readItem(this, 0, fields);

				const { maxConcurrency, maxWaitSeconds, dryRun } = input as InputOf<
					typeof limits & typeof guards
				>;
				return {
					maxConcurrency,
					maxWaitSeconds,
					dryRun,
					claim: declaration.claim(input as InputOf<F>),
					read: async () => {
						const { perform, hints } = await prepare(this, input as InputOf<F>);
						return async (run) => {
							const report = await perform(run);
							return { ...report, hints: [...report.hints, ...hints] };
						};
					},
				};
			});
		},
	};
}

export function readItem<F extends Fields>(
	context: IExecuteFunctions,
	index: number,
	fields: F,
): InputOf<F> {
	const source: ParameterSource = {
		getNodeParameter: (name, fallback, options) =>
			context.getNodeParameter(name, index, fallback, options),
		getTimezone: () => context.getTimezone(),
	};
	const input = readInput(source, fields, context.getInputData()[index]?.json);
	refuseUnsafeSettings(context.getNode(), input);
	return input;
}

export function canDifferByItem(context: IExecuteFunctions, field: Field<unknown>): boolean {
	return BY_ITEM.test(savedText(context, field, 0, true));
}

function savedText(
	context: IExecuteFunctions,
	{ section, property }: Field<unknown>,
	index: number,
	rawExpressions = false,
): string {
	const path = section ? `${section}.${property.name}` : property.name;
	return JSON.stringify(
		context.getNodeParameter(path, index, '', { rawExpressions, skipValidation: true }),
	);
}

/**
 * Refuses a setting that differs by item. A group that was mapped from a column would otherwise be
 * taken from the first row, and get everybody.
 */
function assertSameForAll(context: IExecuteFunctions, fields: Fields): void {
	for (const field of Object.values(fields).filter((one) => canDifferByItem(context, one))) {
		const valueOf = (index: number): string => savedText(context, field, index);
		const first = valueOf(0);
		const other = context.getInputData().findIndex((_, index) => valueOf(index) !== first);
		if (other < 0) continue;
		throw badInput(
			`'${field.property.displayName}' holds for the whole list, and differs between item 0 and item ${other}`,
			'Give it one value. Use a node of its own for each list.',
		);
	}
}

export function customOperationsOf(resources: Resource[]): INodeType['customOperations'] {
	const customIn = ({ operations }: Resource): Record<string, NonNullable<Operation['custom']>> =>
		Object.fromEntries(
			operations.flatMap(({ option, custom }) => (custom ? [[option.value, custom]] : [])),
		);
	return Object.fromEntries(resources.map((resource) => [resource.value, customIn(resource)]));
}
