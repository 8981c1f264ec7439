// SPDX-License-Identifier: Apache-2.0
#include "otbSARReadingImageFilter.h"

#include "otbSARError.h"
#include "otbSARFill.h"

namespace otb::sar
{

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
void ReadingImageFilter<TImage>::SetWindow(const Rect& window)
{
  m_Window = window;
  this->Modified();
}

template <class TImage>
Index ReadingImageFilter<TImage>::GetMargin() const
{
  return m_Format.fillIsNoData ? FillMargin : 0;
}

template <class TImage>
Rect ReadingImageFilter<TImage>::Window() const
{
  const Rect whole = WholeImage(*this->GetInput());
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
  const BandsImage& input = *this->GetInput();
  const auto components = static_cast<int>(input.GetNumberOfComponentsPerPixel());
  const int last = m_Format.component + (m_Format.scale == PixelScale::Complex ? 1 : 0);
  if (m_Format.component < 0 || last >= components)
  {
    throw Error("The pixel format reads component ", last, ", but the image's are numbered from 0 to ", components - 1,
                ".");
  }
  if (std::is_same_v<TImage, ComplexImage> && m_Format.scale != PixelScale::Complex)
  {
    throw Error("Complex values cannot be read from real pixels. Set a complex pixel format.");
  }
  Superclass::GenerateOutputInformation();
  TImage& output = *this->GetOutput();
  DeclareBands(output, 1, LeftOut);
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
  auto& input = const_cast<BandsImage&>(*this->GetInput());
  input.SetRequestedRegion(ToRegion(input, RequestedPart().Padded(GetMargin()).Within(WholeImage(input))));
}

template <class TImage>
void ReadingImageFilter<TImage>::GenerateData()
{
  using Pixel = typename TImage::PixelType;
  this->AllocateOutputs();
  const PlaneView<const float> pixels = BufferOf(*this->GetInput());
  const PlaneView<Pixel> output{this->GetOutput()->GetBufferPointer(), RequestedPart()};
  const Rect image = WholeImage(*this->GetInput());
  const Threads threads = ThreadsOf(*this);
  threads.ForEachRow(output.rect,
                     [&](const Rect& row) { ReadRow(m_Format, pixels, image, row, output.At(row.x, row.y)); });
  for (const auto& mask : m_Masks)
  {
    m_LeftOut.Reset(output.rect);
    mask->Draw(m_LeftOut);
    threads.ForEachRow(output.rect,
                       [&](const Rect& row)
                       {
                         Pixel* values = output.At(row.x, row.y);
                         std::transform(values, values + row.width, m_LeftOut.At(row.x, row.y), values,
                                        [](Pixel value, std::uint8_t flag) { return flag != 0 ? LeftOut : value; });
                       });
  }
}

template class ReadingImageFilter<FloatImage>;
template class ReadingImageFilter<ComplexImage>;

} // namespace otb::sar
