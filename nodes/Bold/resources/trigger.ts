import { organizationId } from '../form/commonFields';
import { defaulted, filters, notice, options, required } from '../form/field';
import { simplify } from '../form/output';
import { wholeNumber } from '../input/simple';
import { deviceIds, EVENTS, parseEvents } from './event';

const MINUTES_IN_A_WEEK = 10_080;

const eventFields = {
	events: required({ ...EVENTS, required: true }, parseEvents, 'Choose at least one event.'),
	simplify,
	...filters({ deviceIds, organizationId }),
};

export const webhookFields = {
	help: notice({
		displayName:
			"Bold must be able to reach this n8n at a public https address. If it can't, use the Bold Polling Trigger. Events usually come within seconds, but can take hours for a lock without a Bold Connect.",
		name: 'addressNotice',
		type: 'notice',
		default: '',
	}),
	...eventFields,
};

export const pollingFields = {
	...eventFields,
	...options({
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
