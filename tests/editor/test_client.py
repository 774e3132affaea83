"""Drives `confute lsp` with pytest-lsp, which checks each message against the protocol and the client's capabilities."""

import os
from collections.abc import AsyncIterator
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

BROKEN = 'let pos = { n : int | n > 0 }\nlet share (n : int) : int = let s = "🦀" in 10 / n\nlet one : pos = 1\n'


@pytest_lsp.fixture(  # type: ignore[untyped-decorator]
    params=["visual-studio-code", "neovim"],
    config=ClientServerConfig(server_command=[os.environ["CONFUTE_BIN"], "lsp"]),
)
async def client(request: pytest.FixtureRequest, lsp_client: LanguageClient) -> AsyncIterator[None]:
    @lsp_client.feature(types.WORKSPACE_CODE_LENS_REFRESH)
    def refresh(_: None) -> None:
        return None

    await lsp_client.initialize_session(types.InitializeParams(capabilities=client_capabilities(request.param)))
    yield
    await lsp_client.shutdown_session()


async def test_a_bug_is_found_and_mended(client: LanguageClient, tmp_path: Path) -> None:
    uri = (tmp_path / "a b.cft").as_uri()
    document = types.TextDocumentIdentifier(uri)
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "confute", 1, BROKEN)))
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    [refutation] = client.diagnostics[uri]
    assert "share 0" in refutation.message
    assert refutation.range.start == types.Position(1, 44)

    lenses = await client.text_document_code_lens_async(types.CodeLensParams(document))
    assert [lens.command.title for lens in lenses or [] if lens.command] == ["refuted: share 0", "proved"]

    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert [symbol.name for symbol in symbols or []] == ["pos", "share", "one"]

    use = types.Position(2, 11)
    definition = await client.text_document_definition_async(types.DefinitionParams(document, use))
    assert isinstance(definition, types.Location) and definition.range.start == types.Position(0, 4)

    hover = await client.text_document_hover_async(types.HoverParams(document, use))
    assert hover and isinstance(hover.contents, types.MarkupContent) and "n > 0" in hover.contents.value

    mended = types.TextDocumentContentChangeWholeDocument(BROKEN.replace("(n : int)", "(n : pos)"))
    client.text_document_did_change(
        types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, uri), [mended])
    )
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    assert not client.diagnostics[uri]
