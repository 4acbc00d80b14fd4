-- Reads a JSON list of Markdown texts and writes each as Typst, in one run of pandoc.
local FORMAT = "gfm+tex_math_dollars-gfm_auto_identifiers-emoji-yaml_metadata_block"

-- Symbols that pandoc still writes under names that Typst has dropped.
local RENAMED = { cap = "∩", otimes = "⊗", odot = "⊙", oplus = "⊕", partial = "∂" }

local function to_typst(blocks)
  return pandoc.write(pandoc.Pandoc(blocks), "typst", { wrap_text = "none" })
end

local filter = {
  RawBlock = function(raw) return pandoc.read(raw.text, "html-auto_identifiers").blocks end,
  RawInline = function(raw)
    if raw.text:match("^<br") then return pandoc.LineBreak() end
    return pandoc.utils.blocks_to_inlines(pandoc.read(raw.text, "html").blocks)
  end,
  Math = function(math)
    math.text = math.text:gsub("\\(%a+)", RENAMED):gsub("\\label%b{}", "")
    return math
  end,
  -- A link to another file leads nowhere from a PDF.
  Link = function(link) if not link.target:match("^https?://") then return link.content end end,
}

local title
local results = {}
for index, text in ipairs(pandoc.json.decode(io.read("a"), false)) do
  local result = {}
  local messages = pandoc.log.silence(function()
    local blocks = pandoc.read(text, FORMAT).blocks:walk(filter):walk({
      Header = function(header)
        if header.level == 1 and not title then
          title = to_typst({ pandoc.Plain(header.content) })
          return {}
        end
        header.level = math.max(header.level - 1, 1)
        return header
      end,
    })
    result.typst = to_typst(blocks)
  end)
  for _, message in ipairs(messages) do
    if tostring(message):match("Math") then result.warning = tostring(message) end
  end
  results[index] = result
end
io.write(pandoc.json.encode({ title = title, results = results }))
