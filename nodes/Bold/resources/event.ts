import type { INodeProperties } from 'n8n-workflow';
import { LIST_EVENTS } from '../api/events';
import { EVENT_NAMES, type EventName, outputOf } from '../events/event';
import { readEvents } from '../events/history';
import { dateField } from '../form/dates';
import { filters, refusingEmptyExpression, optional } from '../form/field';
import { list, type Resource } from '../form/operation';
import { simplify } from '../form/output';
import { parseStart } from '../input/moment';
import { listOf, oneOf, parseId } from '../input/simple';
import { toInstant } from '../input/timeZone';
import type { Parser } from '../input/value';

export const EVENTS: INodeProperties = {
	displayName: 'Events',
	name: 'events',
	type: 'multiOptions',
	options: [
		{
			name: 'Access Denied',
			value: 'accessDenied',
			description: 'Someone tried and failed, for example with a wrong PIN',
		},
		{ name: 'Activated', value: 'activated', description: 'Someone was let in' },
		{
			name: 'Daily Status',
			value: 'status',
			description: 'A lock reported the voltage of its battery',
		},
		{ name: 'Deactivated', value: 'deactivated', description: 'An activation was ended' },
		{ name: 'Locked', value: 'locked', description: 'The bolt was turned shut' },
		{
			name: 'Tampering',
			value: 'tamper',
			description: 'A lock noticed vibration, forced turning or repeated wrong PINs',
		},
		{ name: 'Unlocked', value: 'unlocked', description: 'The bolt was turned open' },
	],
	default: [],
};

export const parseEvents: Parser<EventName[]> = listOf(oneOf(EVENT_NAMES));

export const deviceIds = refusingEmptyExpression(
	{
		displayName: 'Device Names or IDs',
		name: 'deviceIds',
		type: 'multiOptions',
		typeOptions: {
			loadOptionsMethod: 'getDevices',
			loadOptionsDependsOn: ['filters.organizationId'],
		},
		default: [],
		description:
			'Choose from the list, or specify IDs using an <a href="https://docs.n8n.io/code/expressions/">expression</a>',
	},
	listOf(parseId),
);

const from = dateField(
	optional,
	{
		displayName: 'From',
		name: 'from',
		type: 'dateTime',
		default: '',
		description: "The time of the earliest event to return, in the workflow's time zone",
	},
	parseStart,
);

const getAll = list({
	action: 'Get many events',
	description: 'Retrieve events: who opened which door, and what else the locks reported',
	endpoint: LIST_EVENTS,
	fields: { simplify, ...filters({ from, deviceIds, events: optional(EVENTS, parseEvents) }) },
	async read(bold, { from, ...filter }, limit) {
		const since = from === undefined ? undefined : toInstant(from, bold.host.timeZone);
		return await readEvents(bold, filter, since, limit);
	},
	output: (event, input) => outputOf(event, input.simplify),
});

export const event: Resource = { name: 'Event', value: 'event', operations: [getAll] };
