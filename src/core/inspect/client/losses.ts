/** Why a kernel no longer answers. */
export const Loss = {
  restarted: 'The kernel restarted. Run the cells again.',
  died: 'The kernel died and restarted. Run the cells again.',
  shutDown: 'The kernel was shut down. Start one and run the cells again.',
  ended: 'The kernel has ended. Start one and run the cells again.',
  closed: 'The notebook was closed.',
  offline:
    'The connection to the kernel is lost. ' +
    'If it does not come back, choose Reconnect to Kernel in the Kernel menu.'
} as const;
