// SPDX-License-Identifier: Apache-2.0
#include "otbSARReadingImageFilter.h"

#include "otbSARError.h"
#include "otbSARFill.h"

namespace otb::sar
{

template <class TImage>
void ReadingImageFilter<TImage>::SetInput(const BandsImage* image)
{
  m_Stored = image;
  m_Reader.reset();
  this->SetNthInput(0, const_cast<BandsImage*>(image));
}

template <class TImage>
void ReadingImageFilter<TImage>::SetInput(DatasetReader reader, const BandsImage* model)
{
  SetInput(nullptr);
  m_Stored = model;
  m_Reader = std::move(reader);
  this->Modified();
}

template <class TImage>
void ReadingImageFilter<TImage>::SetPixelFormat(const PixelFormat& format)
{
  m_Format = format;
  this->Modified();
}

template <class TImage>
void ReadingImageFilter<TImage>::AddMask(std::shared_ptr<Mask> mask)
{
  m_Masks.push_back(std::move(mask));
  this->Modified();
}

template <class TImage>
void ReadingImageFilter<TImage>::SetRamp(const TopsRamp& ramp)
{
  m_Ramp = ramp;
  this->Modified();
}

template <class TImage>
void ReadingImageFilter<TImage>::SetWindow(const Rect& window)
{
  m_Window = window;
  this->Modified();
}

template <class TImage>
auto ReadingImageFilter<TImage>::CopyWithout(const std::shared_ptr<Mask>& mask) const -> Pointer
{
  Pointer copy = New();
  if (m_Reader)
  {
    copy->SetInput(*m_Reader, m_Stored);
  }
  else
  {
    copy->SetInput(m_Stored);
  }
  copy->m_Format = m_Format;
  copy->m_Window = m_Window;
  copy->m_Ramp = m_Ramp;
  std::remove_copy(m_Masks.begin(), m_Masks.end(), std::back_inserter(copy->m_Masks), mask);
  return copy;
}

template <class TImage>
Rect ReadingImageFilter<TImage>::Window() const
{
  const Rect whole = WholeImage(*m_Stored);
  return m_Window.value_or(whole).Within(whole);
}

template <class TImage>
Rect ReadingImageFilter<TImage>::RequestedPart() const
{
  const TImage& output = *this->GetOutput();
  return ToRect(output, output.GetRequestedRegion()).Moved(Window().x, Window().y);
}

template <class TImage>
void ReadingImageFilter<TImage>::GenerateOutputInformation()
{
  if (!m_Stored)
  {
    throw Error("There is no image to read. Call SetInput first.");
  }
  const BandsImage& input = *m_Stored;
  const Index components = m_Reader ? m_Reader->Components() : input.GetNumberOfComponentsPerPixel();
  const Index last = m_Format.component + m_Format.Parts() - 1;
  if (m_Format.component < 0 || last >= components)
  {
    throw Error("The pixel format reads component ", last, ", but the image's are numbered from 0 to ", components - 1,
                ".");
  }
  if (std::is_same_v<TImage, ComplexImage> && m_Format.scale != PixelScale::Complex)
  {
    throw Error("Complex values cannot be read from real pixels. Set a complex pixel format.");
  }
  Index bands = 1;
  TImage& output = *this->GetOutput();
  output.CopyInformation(&input);
  if constexpr (std::is_same_v<TImage, BandsImage>)
  {
    if (m_Format.component != 0 || components % m_Format.Parts() != 0)
    {
      throw Error("The bands cannot all be read as I and Q, since their number is odd. Check -inscale.");
    }
    bands = components / m_Format.Parts();
    output.SetNumberOfComponentsPerPixel(bands);
  }
  DeclareBands(output, bands, LeftOut);
  const Rect window = Window();
  auto origin = input.GetOrigin();
  origin[0] += static_cast<double>(window.x) * input.GetSignedSpacing()[0];
  origin[1] += static_cast<double>(window.y) * input.GetSignedSpacing()[1];
  output.SetOrigin(origin);
  output.SetLargestPossibleRegion(ToRegion(input, {0, 0, window.width, window.height}));
}

template <class TImage>
void ReadingImageFilter<TImage>::GenerateInputRequestedRegion()
{
  if (!m_Reader)
  {
    auto& input = const_cast<BandsImage&>(*m_Stored);
    const Index margin = m_Format.fillIsNoData ? FillMargin : 0;
    input.SetRequestedRegion(ToRegion(input, RequestedPart().Padded(margin).Within(WholeImage(input))));
  }
}

template <class TImage>
template <class TView>
void ReadingImageFilter<TImage>::ReadFromDataset(const TView& output, const Threads& threads)
{
  const Rect image = WholeImage(*m_Stored);
  const auto readPieces = [&](DatasetReader::Handle& handle, const std::vector<Rect>& pieces)
  {
    // Most images need no margin to tell fill from data, and scattered zeros need little. Once a margin was needed,
    // the pieces are joined, so that it is a smaller part of them.
    constexpr Index smallMargin = 3;
    Index margin = 0;
    for (auto next = pieces.begin(); next != pieces.end();)
    {
      Rect piece = *next++;
      for (; margin > 0 && next != pieces.end() && next->x == piece.x && next->y == piece.Bottom() && piece.height < 32;
           ++next)
      {
        piece.height += next->height;
      }
      const auto readWith = [&](Index padding)
      { return ReadPixels(m_Format, handle.Read(piece.Padded(padding).Within(image)), image, piece, output); };
      if (!readWith(margin) && (std::exchange(margin, smallMargin) == smallMargin || !readWith(margin)))
      {
        readWith(FillMargin);
      }
    }
  };
  m_Reader->Share(output.rect, threads, readPieces);
}

template <class TImage>
void ReadingImageFilter<TImage>::GenerateData()
{
  Allocate(*this->GetOutput(), this->GetOutput()->GetRequestedRegion());
  auto output = BufferOf(*this->GetOutput());
  output.rect = RequestedPart();
  const Threads threads = ThreadsOf(*this).For(output.rect.Area() * output.components);
  if (m_Reader)
  {
    ReadFromDataset(output, ThreadsOf(*this));
  }
  else
  {
    const PlaneView<const float> pixels = BufferOf(*m_Stored);
    const Rect image = WholeImage(*m_Stored);
    threads.ForEachRow(output.rect, [&](const Rect& row) { ReadPixels(m_Format, pixels, image, row, output); });
  }
  if constexpr (std::is_same_v<TImage, ComplexImage>)
  {
    if (m_Ramp)
    {
      threads.ForEachRow(output.rect, [&](const Rect& row) { m_Ramp->Remove(row, output.At(row.x, row.y)); });
    }
  }
  for (const auto& mask : m_Masks)
  {
    m_LeftOut.Reset(output.rect);
    mask->Draw(m_LeftOut);
    threads.ForEachRow(output.rect,
                       [&](const Rect& row)
                       {
                         const std::uint8_t* flags = m_LeftOut.At(row.x, row.y);
                         const std::uint8_t* end = flags + row.width;
                         for (const auto* first = FindByte(flags, end, 1); first != end;)
                         {
                           const auto* last = FindByte(first, end, 0);
                           std::fill_n(output.At(row.x + (first - flags), row.y), (last - first) * output.components,
                                       LeftOut);
                           first = FindByte(last, end, 1);
                         }
                       });
  }
}

template class ReadingImageFilter<FloatImage>;
template class ReadingImageFilter<ComplexImage>;
template class ReadingImageFilter<BandsImage>;

} // namespace otb::sar
