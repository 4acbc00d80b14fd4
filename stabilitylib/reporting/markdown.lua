-- Writes Markdown texts and TeX formulas, given as JSON, as Typst, in one run of pandoc.
-- In the texts, tokens stand for the formulas.
local FORMAT = "gfm-tex_math_dollars-tex_math_gfm-gfm_auto_identifiers-emoji-yaml_metadata_block"
local given = pandoc.json.decode(io.read("a"), false)
local pictures, title, text_number = pandoc.List(), nil, 0

local function to_typst(blocks)
  return pandoc.write(pandoc.Pandoc(blocks), "typst", { wrap_text = "none" })
end

-- In code and in addresses, what looked like a formula is only text.
local function as_written(text)
  return (text:gsub("\u{E000}(%d+)\u{E001}", function(n) return given.sources[tonumber(n) + 1] end))
end

local function with_source(code)
  code.text = as_written(code.text)
  return code
end

local function styled(element)
  local style = (element.attributes.style or ""):gsub("%s", "")
  if element.attributes.hidden or style:find("display:none") then return {} end
  if style:find("line%-through") then
    local strike = function(part) return pandoc.Para(pandoc.Strikeout(part.content)) end
    if element.t == "Span" then return pandoc.Strikeout(element.content) end
    return element:walk({ Para = strike, Plain = strike })
  end
  return element.content
end

local filter = {
  Code = with_source,
  CodeBlock = with_source,
  Span = styled,
  Div = styled,
  Image = function(image)
    local width = image.attributes.width or ""
    pictures:insert({ text = text_number, address = as_written(image.src), width = width })
    return pandoc.RawInline("typst", "\u{E002}" .. (#pictures - 1) .. "\u{E001}")
  end,
  -- A link to another file leads nowhere from a PDF.
  Link = function(link)
    if not link.target:match("^https?://") then return link.content end
    link.target = as_written(link.target)
    return link
  end,
}

local function take_title(header)
  header.identifier = ""
  if header.level == 1 and not title then
    title = to_typst({ pandoc.Plain(header.content) })
    return {}
  end
  header.level = math.max(header.level - 1, 1)
  return header
end

-- Markdown with HTML in it goes through HTML, as in a browser, so that its tags pair up.
local function read(text)
  local document, has_html = pandoc.read(text .. "\n", FORMAT), false
  local function found() has_html = true end
  document:walk({ RawBlock = found, RawInline = found })
  if not has_html then return document.blocks end
  local html = pandoc.write(document, "html", { wrap_text = "none" })
  return pandoc.read(html, "html-auto_identifiers").blocks
end

local function opens_with_display(block)
  local first = block and block.t == "Para" and block.content[1]
  local number = first and first.t == "Str" and first.text:match("^\u{E000}(%d+)\u{E001}")
  return number and given.displayed[tonumber(number) + 1]
end

-- The paragraph that leads to a displayed formula stays on the formula's page.
local function with_lead_ins(blocks)
  for i, block in ipairs(blocks) do
    if block.t == "Para" and opens_with_display(blocks[i + 1]) and not opens_with_display(block) then
      blocks[i] = pandoc.RawBlock("typst", "#block(sticky: true, width: 100%)[" .. to_typst({ block }) .. "]")
    end
  end
  return blocks
end

local function formula(each)
  local tex = each.tex
  if each.macros ~= "" then
    pandoc.read(each.macros .. "\n\\(" .. tex .. "\\)", "latex"):walk({
      Math = function(math) tex = math.text end,
    })
  end
  local kind = each.is_displayed and "DisplayMath" or "InlineMath"
  return to_typst({ pandoc.Plain({ pandoc.Math(kind, tex) }) })
end

local texts, formulas = pandoc.List(), pandoc.List()
pandoc.log.silence(function()
  for number, text in ipairs(given.texts) do
    text_number = number - 1
    texts:insert(to_typst(with_lead_ins(read(text):walk(filter):walk({ Header = take_title }))))
  end
  for _, each in ipairs(given.formulas) do
    local is_read, written = pcall(formula, each)
    formulas:insert(is_read and written or "")
  end
end)
io.write(pandoc.json.encode({ title = title, texts = texts, formulas = formulas, pictures = pictures }))
