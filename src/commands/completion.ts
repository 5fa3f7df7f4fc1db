import { defineCommand } from './command.ts';

export const completionCommand = defineCommand({
  name: 'completion',
  summary: 'Print a script that completes commands, flags and values in a shell',
  examples: [
    'source <(aicr completion bash)  # in ~/.bashrc',
    'source <(aicr completion zsh)  # in ~/.zshrc, after compinit',
    'aicr completion fish >~/.config/fish/completions/aicr.fish',
  ],
  options: {
    shell: {
      type: 'string',
      positional: true,
      required: true,
      choices: ['bash', 'zsh', 'fish'],
      description: 'The shell',
    },
  },
  outputs: {},
  run: async ({ shell }) => ({
    stdout: (await import('./execute/completion.ts')).completionScripts[shell],
    outputs: {},
  }),
});
