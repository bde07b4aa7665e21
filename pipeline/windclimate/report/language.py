"""The report's words."""


class Translator:
    def __init__(self, language: str) -> None:
        self.language = language

    def __call__(self, text: str, **values: object) -> str:
        return text.format(**values) if values else text
