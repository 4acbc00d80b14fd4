-- Reads a JSON list of Markdown texts and writes each as Typst, in one run of pandoc.
local FORMAT = "gfm+tex_math_dollars-gfm_auto_identifiers-emoji-yaml_metadata_block"

-- Symbols that pandoc still writes under names that Typst has dropped.
local RENAMED = {
  { "%f[%a]sect%f[%A]", "inter" },
  { "%f[%a]diff%f[%A]", "partial" },
  { "(%a)%.circle%f[%A]", "%1.o" },
  { "angle%.([lr])%f[%A]", "chevron.%1" },
  { "planck%.reduce", "planck" },
}
local bad_equation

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
    math.text = math.text:gsub("\\label%b{}", ""):gsub("(%d+){,}(%d+)", "\\text{%1,%2}")
    local written
    pandoc.log.silence(function() written = to_typst({ pandoc.Plain({ math }) }) end)
    -- pandoc falls back on plain text for TeX that it cannot read.
    if written:sub(1, 1) ~= "$" then bad_equation = math.text end
    for _, names in ipairs(RENAMED) do written = written:gsub(names[1], names[2]) end
    return pandoc.RawInline("typst", (written:gsub("%s+$", "")))
  end,
  -- A link to another file leads nowhere from a PDF.
  Link = function(link) if not link.target:match("^https?://") then return link.content end end,
}

local title
local function take_title(header)
  if header.level == 1 and not title then
    title = to_typst({ pandoc.Plain(header.content) })
    return {}
  end
  header.level = math.max(header.level - 1, 1)
  return header
end

local texts = pandoc.List()
for _, text in ipairs(pandoc.json.decode(io.read("a"), false)) do
  texts:insert(to_typst(pandoc.read(text, FORMAT).blocks:walk(filter):walk({ Header = take_title })))
end
io.write(pandoc.json.encode({ title = title, texts = texts, bad_equation = bad_equation }))
