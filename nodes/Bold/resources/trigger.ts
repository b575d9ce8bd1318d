import type { INodePropertyOptions } from 'n8n-workflow';
import { EVENT_NAMES } from '../events/event';
import { HEALTH_EVENTS } from '../events/health';
import { organizationId } from '../form/commonFields';
import { defaulted, filters, notice, options, required } from '../form/field';
import { simplify } from '../form/output';
import { listOf, oneOf, wholeNumber } from '../input/simple';
import { deviceIds, EVENTS, parseEvents } from './event';

const MINUTES_IN_A_WEEK = 10_080;

const TRIGGER_ON = { ...EVENTS, displayName: 'Trigger On', required: true };
const CHOOSE_ONE = 'Choose at least one event.';

const eventFields = {
	events: required(TRIGGER_ON, parseEvents, CHOOSE_ONE),
	simplify,
	...filters({ deviceIds, organizationId }),
};

export const webhookFields = {
	help: notice({
		displayName:
			"Bold must be able to reach this n8n at a public https address. If it can't, or to hear of low batteries and offline locks, use the Bold Polling Trigger: search the nodes panel for 'Bold Polling'. Events usually come within seconds, but can take hours for a lock without a Bold Connect.",
		name: 'addressNotice',
		type: 'notice',
		default: '',
	}),
	...eventFields,
};

const POLLED_EVENTS: INodePropertyOptions[] = [
	...(EVENTS.options as INodePropertyOptions[]),
	{
		name: 'Back Online',
		value: 'backOnline',
		description: "An offline lock's Bold Connect was seen again",
	},
	{
		name: 'Battery Low',
		value: 'batteryLow',
		description: "A lock's battery turned low, critical or empty",
	},
	{
		name: 'Offline',
		value: 'offline',
		description: "A lock's Bold Connect has not been seen for a while",
	},
];

export const pollingFields = {
	...eventFields,
	events: required(
		{
			...TRIGGER_ON,
			options: POLLED_EVENTS.toSorted((a, b) => a.name.localeCompare(b.name)),
		},
		listOf(oneOf([...EVENT_NAMES, ...HEALTH_EVENTS])),
		CHOOSE_ONE,
	),
	...options({
		offlineAfterMinutes: defaulted(
			{
				displayName: 'Offline After (Minutes)',
				name: 'offlineAfterMinutes',
				type: 'number',
				typeOptions: { minValue: 1, maxValue: MINUTES_IN_A_WEEK },
				default: 30,
				description: 'How long a Bold Connect may go unseen before its lock counts as offline',
			},
			wholeNumber(1, MINUTES_IN_A_WEEK),
		),
		lookBackMinutes: defaulted(
			{
				displayName: 'Look Back (Minutes)',
				name: 'lookBackMinutes',
				type: 'number',
				typeOptions: { minValue: 0, maxValue: MINUTES_IN_A_WEEK },
				default: 60,
				description:
					'How late an event may reach Bold and still start the workflow. Raise it for a lock without a Bold Connect, whose events can take hours.',
			},
			wholeNumber(0, MINUTES_IN_A_WEEK),
		),
	}),
};
