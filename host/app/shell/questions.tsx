import { createRef } from 'preact';
import { Button } from '../widgets/buttons.tsx';
import { Dialog } from '../widgets/dialog.tsx';
import type { App } from './app.ts';

interface Question<Answer extends string> {
  readonly title: string;
  readonly message: string;
  /** The buttons beside Cancel. Enter presses the last. */
  readonly answers: readonly Answer[];
}

/** Undefined when the user cancels. */
export function ask<const Answer extends string>(
  app: App,
  { title, message, answers }: Question<Answer>,
): Promise<Answer | undefined> {
  return app.showDialog<Answer>((close) => {
    const buttons = [undefined, ...answers].map((answer) => (
      <Button key={answer} primary={answer === answers.at(-1)} onClick={() => close(answer)}>
        {answer ?? 'Cancel'}
      </Button>
    ));
    return (
      <Dialog title={title} buttons={buttons} onClose={() => close()}>
        <p>{message}</p>
      </Dialog>
    );
  });
}

/** Asks for one line of text, such as a name. Undefined when the user cancels. */
export function askForText(app: App, title: string, initial = ''): Promise<string | undefined> {
  const input = createRef<HTMLInputElement>();
  return app.showDialog<string>((close) => (
    <Dialog
      title={title}
      buttons={
        <>
          <Button onClick={() => close()}>Cancel</Button>
          <Button primary>OK</Button>
        </>
      }
      onSubmit={() => close(input.current?.value)}
      onClose={() => close()}
    >
      <input
        ref={input}
        class="fl-input"
        aria-label={title}
        spellcheck={false}
        defaultValue={initial}
        onFocus={(event) => event.currentTarget.select()}
      />
    </Dialog>
  ));
}

/** Asks for one of a list of options. Undefined when the user cancels. */
export function askForChoice(
  app: App,
  title: string,
  options: readonly string[],
): Promise<string | undefined> {
  return app.showDialog<string>((close) => (
    <Dialog title={title} onClose={() => close()}>
      <div class="fl-choices">
        {options.map((option) => (
          <Button key={option} onClick={() => close(option)}>
            {option}
          </Button>
        ))}
      </div>
    </Dialog>
  ));
}
