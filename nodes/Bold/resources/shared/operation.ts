import type { IDataObject, INodePropertyOptions } from 'n8n-workflow';
import type { BoldClient } from '../../transport/client';
import type { Endpoint } from '../../transport/endpoint';
import { organizationOr } from '../../transport/identity';
import { readAll } from '../../transport/paging';
import { routeThroughPipeline } from '../../transport/pipeline';
import type { Reply } from '../../transport/reply';
import { assumedNotice, limits, paging } from './commonFields';
import type { Fields, InputOf } from './field';
import { readInput } from './readInput';

export interface Resource {
	name: string;
	value: string;
	/** For a name that means little to someone who is new to Bold. */
	description?: string;
	/** The first is the one that the editor starts with. */
	operations: Operation[];
}

export interface Operation {
	option: INodePropertyOptions & { value: string };
	/** The call that does the work, then any other that a builder can choose in its place. */
	endpoints: Endpoint[];
	/** In the order that the editor shows them. */
	fields: Fields;
}

interface Declaration<F extends Fields> {
	name: string;
	value: string;
	action: string;
	description: string;
	fields: F;
	/** Refuses a combination of values, before any item's request is sent. */
	check?(input: InputOf<F>): void;
	/** Who or what it changes. Items with a subject in common run one after the other. */
	subjects?(input: InputOf<F>): Array<string | undefined>;
}

/**
 * An operation that takes several calls, or none.
 * A field `organizationId` that was left empty reaches `perform` as the credential's own.
 */
export function steps<F extends Fields>(
	declaration: Declaration<F> & {
		endpoints: Endpoint[];
		perform(bold: BoldClient, input: InputOf<F>): Promise<IDataObject | IDataObject[]>;
	},
): Operation {
	const { name, value, action, description, endpoints, check, subjects, perform } = declaration;
	const isAssumed = endpoints[0]?.grade === 'assumed';
	const fitsOneKind = new Set(endpoints.map(({ needs }) => needs)).size === 1;
	const read = { ...declaration.fields, ...limits };

	const routing = routeThroughPipeline((context) => {
		const values = readInput(context, read);
		const input = values as InputOf<F>;
		check?.(input);
		const { maxConcurrency, maxWaitSeconds } = values as InputOf<typeof limits>;
		return {
			maxConcurrency,
			maxWaitSeconds,
			subjects: subjects?.(input).filter((subject) => subject !== undefined) ?? [],
			async perform(bold) {
				// Before the lookups, which the wrong kind of credential could fail in other words.
				if (fitsOneKind) bold.assertCredentialFits(endpoints[0]);
				return [await perform(bold, await withOrganization(bold, input))].flat();
			},
		};
	}, endpoints[0]);

	return {
		option: {
			name,
			value,
			action,
			description: isAssumed ? `${description} (not documented by Bold)` : description,
			routing,
		},
		endpoints,
		fields: isAssumed ? { assumedNotice, ...read } : read,
	};
}

/** An operation of one call. The path's placeholders take the fields of the same name. */
export function request<F extends Fields>(
	declaration: Declaration<F> & {
		endpoint: Endpoint;
		query?(input: InputOf<F>): IDataObject;
		body?(input: InputOf<F>): IDataObject;
		output(reply: Reply, input: InputOf<F>): IDataObject;
	},
): Operation {
	const { endpoint, query, body, output } = declaration;
	return steps({
		...declaration,
		endpoints: [endpoint],
		async perform(bold, input) {
			const call = { endpoint, path: input, query: query?.(input), body: body?.(input) };
			return output(await bold.send(call), input);
		},
	});
}

/** Get Many, with Return All and Limit. */
export function list<F extends Fields>(
	declaration: Omit<Declaration<F>, 'name' | 'value'> & {
		endpoint: Endpoint;
		query(input: InputOf<F>, bold: BoldClient): IDataObject;
		/** A filter that Bold does not have. */
		keep?(record: IDataObject, input: InputOf<F>): boolean;
		order?(a: IDataObject, b: IDataObject): number;
		output(record: IDataObject, input: InputOf<F>): IDataObject;
	},
): Operation {
	const { endpoint, query, keep, order, output } = declaration;
	return steps<F>({
		...declaration,
		name: 'Get Many',
		value: 'getAll',
		fields: { ...paging, ...declaration.fields },
		endpoints: [endpoint],
		async perform(bold, input) {
			const records = await readAll(
				bold,
				{ endpoint, query: query(input, bold) },
				{
					limit: (input as InputOf<typeof paging>).limit,
					keep: keep && ((record) => keep(record, input)),
				},
			);
			return (order ? records.sort(order) : records).map((record) => output(record, input));
		},
	});
}

/** The output of a write whose reply promises nothing, once Bold has confirmed it. */
export function confirmed(reply: Reply, output: IDataObject): IDataObject {
	reply.confirm();
	return output;
}

async function withOrganization<Input extends object>(
	bold: BoldClient,
	input: Input,
): Promise<Input> {
	if (!('organizationId' in input)) return input;
	const organizationId = await organizationOr(bold, input.organizationId as number | undefined);
	return { ...input, organizationId };
}
