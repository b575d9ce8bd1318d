import type {
	IDataObject,
	IExecuteFunctions,
	INodeExecutionData,
	INodePropertyOptions,
} from 'n8n-workflow';
import { waitForTurn } from '../access/turns';
import { organizationOr } from '../api/accounts';
import { routeThroughPipeline, type Work } from '../run/pipeline';
import { BoldClient } from '../transport/client';
import { type Endpoint } from '../transport/endpoint';
import type { Fact } from '../transport/fact';
import type { Claim } from '../transport/order';
import { assumedNotice, limits, paging } from './commonFields';
import { withCompanions, type Fields, type InputOf } from './field';
import { withIds, type WithIds } from './lookup';
import { readInput } from './readInput';
import { refuseUnsafeSettings } from './savedSettings';

export interface Resource {
	name: string;
	value: string;
	/** Explains a resource whose name means little to someone who is new to Bold. */
	description?: string;
	/** The first is the one that the editor starts with. */
	operations: Operation[];
}

export interface Operation {
	option: INodePropertyOptions & { value: string };
	/** The call that does the work, then any other that a builder can choose in its place. */
	endpoints: Endpoint[];
	/** The fields, in the order that the editor shows them. */
	fields: Fields;
	/** For an operation on the whole list, which n8n calls in the router's place. */
	custom?(this: IExecuteFunctions): Promise<INodeExecutionData[][]>;
}

/** An item's values once every record that was given in words has its ID. */
export type Given<F extends Fields> = WithIds<InputOf<F>>;

/** How the editor lists an operation. */
export interface Labels {
	name: string;
	value: string;
	action: string;
	description: string;
}

/** What an item knows of its node, and of the other items of its run. */
interface Circumstances {
	timeZone: string;
	/** Whether another item of the run gave `mustAgree` another value. */
	disagrees: boolean;
}

interface Declaration<F extends Fields> extends Labels {
	/** Items of one run that are `about` the same thing should agree `on` this value. */
	mustAgree?(input: InputOf<F>): { about: string; on: string } | undefined;
	fields: F;
	/** Refuses a combination of values, before any item's request is sent. */
	check?(input: InputOf<F>, circumstances: Circumstances): void;
	/**
	 * Names the records that a call is about, which keeps calls about them in order. It is asked
	 * again once records given in words have IDs.
	 */
	claim?(input: InputOf<F>): Claim;
	/** The facts that the call sets, by which a retry gives way. A job that learns them as it runs calls `bold.facts.decide`. */
	sets?(input: Given<F>): Fact[];
	/** For an operation that writes and has no `claim`: why its calls need no order. */
	unordered?: string;
	/** Takes the place of that second `claim`, for an operation that looks its person up itself. */
	lookUpClaim?(bold: BoldClient, input: Given<F>): Promise<Claim>;
}

/** An operation that writes must say what it is about, or why its calls need no order. */
type Ordering<E extends Endpoint> = [E['method']] extends ['GET']
	? unknown
	: { claim: object } | { unordered: string };

/** A field `organizationId` that was left empty reaches `perform` as the credential's own. */
export function operation<F extends Fields, E extends Endpoint>(
	declaration: Declaration<F> & {
		endpoints: E[];
		perform(
			bold: BoldClient,
			input: Given<F>,
			circumstances: Circumstances,
		): Promise<IDataObject | IDataObject[]>;
	} & NoInfer<Ordering<E>>,
): Operation {
	const { name, value, action, description, endpoints, check, lookUpClaim, perform } = declaration;
	const isAssumed = endpoints[0]?.grade === 'assumed';
	const fitsOneKind = new Set(endpoints.map(({ needs }) => needs)).size === 1;
	const read = withCompanions({ ...declaration.fields, ...limits });

	const prepare: Work['prepare'] = (context, { stated }) => {
		const values = readInput(context, read, context.getInputData().json);
		refuseUnsafeSettings(context.getNode(), values);
		const input = values as InputOf<F>;
		const { about, on = '' } = declaration.mustAgree?.(input) ?? {};
		const said = about ? (stated.get(about) ?? new Set<string>()).add(on) : undefined;
		if (about && said) stated.set(about, said);
		const circumstances = (): Circumstances => ({
			timeZone: context.getTimezone(),
			disagrees: (said?.size ?? 0) > 1,
		});
		check?.(input, circumstances());
		const claim = declaration.claim?.(input);
		const { maxConcurrency, maxWaitSeconds } = values as InputOf<typeof limits>;
		return {
			maxConcurrency,
			maxWaitSeconds,
			isUrgent: endpoints[0]?.repeat === 'acts',
			claim,
			async lookUp(bold) {
				// The later items have been read by now, and one of them may disagree with this one.
				if (said) check?.(input, circumstances());
				// This comes before the lookups, which would fail with a less helpful message.
				if (fitsOneKind) bold.assertCredentialFits(endpoints[0]);
				await (claim?.lookupAfter
					? bold.waitForEarlier(claim.lookupAfter)
					: waitForTurn(bold, claim));
				const ids = await withIds(bold, input);
				const found =
					claim?.lookupAfter &&
					((await lookUpClaim?.(bold, ids)) ?? declaration.claim?.(ids as InputOf<F>));
				if (found) bold.hold(found);
				return async () => {
					await waitForTurn(bold, found);
					if (declaration.sets) bold.facts.decide(declaration.sets(ids));
					return [await perform(bold, await withOrganization(bold, ids), circumstances())].flat();
				};
			},
		};
	};
	const routing = routeThroughPipeline(
		{ prepare, keepsOrder: Boolean(declaration.claim) },
		endpoints[0],
	);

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

type Read = Endpoint & { method: 'GET' };

/** Get Many, with Return All and Limit. */
export function list<F extends Fields, T>(
	declaration: Omit<Declaration<F>, 'name' | 'value'> & {
		endpoint: Read;
		read(bold: BoldClient, input: Given<F>, limit?: number): Promise<T[]>;
		output(record: T, input: Given<F>): IDataObject;
	},
): Operation {
	const { endpoint, read, output } = declaration;
	return operation<F, Read>({
		...declaration,
		name: 'Get Many',
		value: 'getAll',
		fields: { ...paging, ...declaration.fields },
		endpoints: [endpoint],
		async perform(bold, input) {
			const records = await read(bold, input, (input as { limit?: number }).limit);
			return records.map((record) => output(record, input));
		},
	});
}

async function withOrganization<Input extends object>(
	bold: BoldClient,
	input: Input,
): Promise<Input> {
	if (!('organizationId' in input)) return input;
	const organizationId = await organizationOr(bold, input.organizationId as number | undefined);
	return { ...input, organizationId };
}
