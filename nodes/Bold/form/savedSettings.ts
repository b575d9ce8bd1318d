import type { INode } from 'n8n-workflow';
import { ValueList } from '../input/status/valueList';
import { hasFields } from '../input/value';
import { Failure } from '../transport/failure';
import { optional, options } from './field';

/*
 * Every node version behaves alike. This is the only file that reads a node's version: it refuses the
 * saved settings that would now open more than they did when they were saved.
 */

/** n8n drops a saved parameter that the form lacks, so the one version that had this option still declares it. */
export const retiredOption = options({
	recognizeBy: optional(
		{
			displayName: 'Recognize People By (Retired)',
			name: 'recognizeBy',
			type: 'string',
			default: '',
			description: 'Remove this option. An existing user must have every contact that you give.',
			displayOptions: { show: { '@version': [1.3] } },
		},
		String,
	),
});

export function refuseUnsafeSettings(
	{ typeVersion, parameters }: INode,
	input: Record<string, unknown>,
): void {
	const { recognizeBy = 'both', statusesWithAccess, statusesWithoutAccess, endIs } = input;
	if (recognizeBy !== 'both')
		refuse(
			"'Recognize People By' is retired, because it stored a contact that nobody had proved",
			`Remove that option, and clear the field '${recognizeBy === 'phone' ? 'Email' : 'Phone'}'.`,
		);
	if (typeVersion >= 1.4) return;
	const withComma = listsIn(input).find(({ typed }) => typed?.includes(','));
	if (withComma)
		refuse(
			'A list of values holds a comma, which separated values when this node was saved',
			'Put each value on a line of its own. If the comma is part of a value, replace this node with a new Bold node.',
			withComma.typed,
		);
	if (typeVersion >= 1.3) return;
	const isSyncMembers = parameters.resource === 'userGroup' && parameters.operation === 'sync';
	if (isSyncMembers && statusesWithAccess && !statusesWithoutAccess)
		refuse(
			"'Statuses With Access' put everyone else out when this node was saved, and no longer does",
			"Add the option 'Statuses Without Access', with * as its value.",
		);
	if (endIs === 'picked')
		refuse(
			"'End' is a midnight, which did not include that day when this node was saved",
			"Give 'End' the day before, and the time 23:59:00.",
		);
}

/** The lists among these values, also those in the rows of 'Groups'. */
function listsIn(value: unknown): ValueList[] {
	if (value instanceof ValueList) return [value];
	return Array.isArray(value) || hasFields(value) ? Object.values(value).flatMap(listsIn) : [];
}

function refuse(message: string, advice: string, got?: string): never {
	throw new Failure(message, { code: 'OutdatedSetting', advice, got });
}
